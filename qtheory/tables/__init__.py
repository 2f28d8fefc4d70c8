"""The reader of CSV, TSV and XLSX tables that logs and rosters share."""
