"""From a route table in a spreadsheet to the files of a station."""
