//! DXF cut files. The `dxf` crate makes the tables, and the entities are written straight into them.

mod entities;
mod mend;
mod pairs;
mod version;

use dxf::enums::AcadVersion;
use dxf::{Color, Drawing, tables};

use super::layers::{self, Palette};
use super::options::FileOptions;
use crate::error::{Error, ErrorKind};
use crate::geometry::Bounds;
use crate::model::Sheet;
pub use version::DxfVersion;

/// How much larger than the page the view is in which the file opens.
const VIEW_ROOM: f64 = 1.1;

pub fn write(sheet: &Sheet, options: &FileOptions, palette: &Palette) -> Result<Vec<u8>, Error> {
    let mut drawing = empty_drawing(sheet.page, options);
    for layer in layers::used(sheet) {
        let style = palette.style(layer);
        let name = style.name.clone();
        let color = Color::from_index(style.colour_index());
        drawing.add_layer(tables::Layer { name, color, ..Default::default() });
    }
    let mut raw = Vec::new();
    drawing
        .save(&mut raw)
        .map_err(|cause| Error::new(ErrorKind::Output, "unwritable-output", format!("cannot encode DXF: {cause}")))?;
    let free_handle = drawing.header.next_available_handle.0;
    Ok(mend::mended(&String::from_utf8_lossy(&raw), free_handle, sheet, options, palette).into_bytes())
}

fn empty_drawing(page: Bounds, options: &FileOptions) -> Drawing {
    let mut drawing = Drawing::new();
    drawing.header.version = match options.dxf_version {
        DxfVersion::R12 => AcadVersion::R12,
        DxfVersion::R2000 => AcadVersion::R2000,
    };
    let rounded = |length: f64| pairs::in_file(length, options.dxf_is_in_inches).rounded();
    for view in drawing.view_ports_mut() {
        view.view_center = dxf::Point::new(rounded(page.center().x), rounded(page.center().y), 0.0);
        view.view_height = rounded(VIEW_ROOM * page.size().x.max(page.size().y));
    }
    drawing
}
