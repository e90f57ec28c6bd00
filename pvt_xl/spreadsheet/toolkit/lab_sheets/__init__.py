"""The data sheet and the working sheets that read it, for every workbook that takes laboratory samples."""
