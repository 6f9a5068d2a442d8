"""Tables that people make: CSV files and workbooks."""
