//! Tables as people save them from a spreadsheet. Nothing here knows what their columns mean.

mod csv_quotes;
mod csv_rows;
mod csv_table;
mod encoding;
mod error_cells;
mod grid;
mod header;
mod marks;
mod table;
mod workbook;

pub use csv_quotes::{END, RawCell, check_quotes};
pub use csv_rows::{DELIMITERS, Row, rows};
pub use error_cells::is_spreadsheet_error;
pub use grid::{LARGEST_SHEET, MOST_COLUMNS, TableRow, folded, one_line};
pub use marks::Link;
pub use table::{Expected, Table};
