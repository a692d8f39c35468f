//! The outlines of text that Helvetica cannot set.

use std::cell::OnceCell;
use std::sync::Arc;

use svg::node::element;
use usvg::fontdb::{Family, Query};
use usvg::{FontdbResolver, Group, Node, Options, Resolvers, Tree, tiny_skia_path};

use super::outlines::{Outlines, SIZE};
use crate::error::Warning;
use crate::model::Fonts;

/// The first that is installed sets the text, and any other font fills its gaps.
const FAMILIES: [&str; 5] = ["Helvetica", "Arial", "Liberation Sans", "Noto Sans", "DejaVu Sans"];

/// Loads the fonts when they are first needed.
pub struct Lettering {
    fonts: Fonts,
    resolver: OnceCell<FontdbResolver>,
}

impl Lettering {
    pub fn new(fonts: &Fonts) -> Self {
        Self { fonts: fonts.clone(), resolver: OnceCell::new() }
    }

    /// Tells that `text` could not be set.
    pub fn warning(&self, text: &str) -> Warning {
        let message =
            format!("no font on this computer has all letters of {text:?} for the PDF; install one, or write .html");
        Warning::new("missing-font", message)
    }

    /// usvg sets nothing unless one of the families is there, so where none is, any font serves as `sans-serif`.
    fn new_resolver(&self) -> FontdbResolver {
        let mut database = self.fonts.database();
        let names = FAMILIES.map(Family::Name);
        let families = [&names[..], &[Family::SansSerif, Family::Serif]].concat();
        let has_family = database.query(&Query { families: &families, ..Query::default() }).is_some();
        let first = database.faces().find_map(|face| face.families.first()).map(|(name, _)| name.clone());
        if !has_family && let Some(name) = first {
            Arc::make_mut(&mut database).set_sans_serif_family(name);
        }
        FontdbResolver::new(move || database)
    }

    pub fn outlines(&self, text: &str, is_bold: bool) -> Outlines {
        let families = format!("'{}', sans-serif", FAMILIES.join("', '"));
        let line = element::Text::new(text).set("font-family", families).set("font-size", SIZE);
        let document = svg::Document::new()
            .set("viewBox", "0 0 1 1")
            .add(line.set("font-weight", if is_bold { 700 } else { 400 }));
        let font = self.resolver.get_or_init(|| self.new_resolver());
        let resolvers = Resolvers { font, ..Resolvers::default() };
        let Ok(tree) = Tree::from_str(&document.to_string(), &Options::default(), &resolvers) else {
            return Outlines::default();
        };
        let Some(Node::Text(line)) = tree.root().children().first() else { return Outlines::default() };
        let mut glyphs = line.layouted().iter().flat_map(|span| &span.positioned_glyphs);
        let mut outlines = Outlines {
            paths: Vec::new(),
            width: line.bounding_box().right(),
            is_complete: glyphs.all(|glyph| glyph.id.0 != 0),
        };
        collect(line.flattened(), usvg::Transform::identity(), &mut outlines.paths);
        outlines
    }
}

fn collect(group: &Group, outer: usvg::Transform, paths: &mut Vec<tiny_skia_path::Path>) {
    let transform = outer.pre_concat(group.transform());
    for node in group.children() {
        match node {
            Node::Path(path) => paths.extend(path.data().clone().transform(transform)),
            Node::Group(inner) => collect(inner, transform, paths),
            _ => {}
        }
    }
}
