//! The page's files, which are part of the binary. A request can only choose among them.

macro_rules! embedded {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/plugins/web/src/", $path)))),*]
    };
}

const FILES: &[(&str, &[u8])] = embedded![
    "core/api.js",
    "core/dom.js",
    "core/failures.js",
    "core/files.js",
    "core/storage.js",
    "core/store.js",
    "core/transport.js",
    "core/words.js",
    "icon.svg",
    "index.html",
    "keyboard.js",
    "main.js",
    "panels/download.js",
    "panels/drawing.js",
    "panels/fields.js",
    "panels/frame.js",
    "panels/notices.js",
    "panels/plan.js",
    "panels/presets.js",
    "panels/seams.js",
    "panels/stock.js",
    "panels/welcome.js",
    "stage/drawing-pane.js",
    "stage/figures.js",
    "stage/plan-panes.js",
    "stage/seam-tools.js",
    "stage/stage.js",
    "stage/viewport.js",
    "styles/controls.css",
    "styles/layout.css",
    "styles/stage.css",
    "work/documents.js",
    "work/following.js",
    "work/history.js",
    "work/planning.js",
    "work/roles.js",
    "work/seams.js",
    "work/settings.js",
    "work/trouble.js",
];

/// The media type and the content of the file at a path. The empty path is the page itself.
pub fn asset(path: &str) -> Option<(&'static str, &'static [u8])> {
    let path = if path.is_empty() { "index.html" } else { path };
    let (_, bytes) = FILES.iter().find(|(known, _)| *known == path)?;
    let kind = match path.rsplit_once('.')? {
        (_, "html") => "text/html; charset=utf-8",
        (_, "css") => "text/css; charset=utf-8",
        (_, "svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some((kind, bytes))
}
