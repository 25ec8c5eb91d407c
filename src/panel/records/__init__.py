"""What is kept of a run: its recording, the trainee's progress, the report and the books."""
