"""What every workbook is built from: cells, formulas with their values, styles, charts and the data sheets."""
