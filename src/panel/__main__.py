from panel.cli import main

main(prog_name="panel")
