use stability_explorer::Explorer;
use stability_explorer::View;
use stability_explorer::draw::{Canvas, Palette};
use stability_explorer::lesson::{Draft, Proofreader, Remark};
use stability_explorer::words::Words;

pub const CANVAS: Canvas = Canvas {
    width: 600.0,
    height: 400.0,
    glyph: 0.55,
};

pub fn palette() -> Palette {
    Palette {
        background: [255; 3],
        text: [0; 3],
        methods: vec![[200, 0, 0]; 6],
        font: "sans-serif".into(),
    }
}

pub fn views() -> impl Iterator<Item = View> {
    View::WORDS.iter().map(|entry| entry.1)
}

pub fn finish(explorer: &mut Explorer) {
    while explorer.work(1e6) {}
}

/// An explorer on a good link, with everything computed.
#[track_caller]
pub fn open(link: &str) -> Explorer {
    let mut explorer = Explorer::new().unwrap();
    assert_eq!(explorer.open(link), [""; 0], "{link}");
    explorer.forget_history();
    finish(&mut explorer);
    explorer
}

pub fn setting(explorer: &Explorer, key: &str) -> String {
    explorer
        .status()
        .settings
        .into_iter()
        .find(|entry| entry.0 == key)
        .map_or(String::new(), |entry| entry.1)
}

pub fn kinds(explorer: &Explorer) -> Vec<String> {
    explorer
        .status()
        .methods
        .into_iter()
        .map(|method| method.verdict.kind.into())
        .collect()
}

/// The first method's verdict, as the page reads.
pub fn sentence(explorer: &Explorer) -> String {
    let method = explorer.status().methods.remove(0);
    format!("{} {}", method.name, method.verdict.text)
}

/// The points of the curve with this name.
#[track_caller]
pub fn curve(explorer: &mut Explorer, view: View, name: &str) -> Vec<[f64; 2]> {
    explorer
        .still(view, CANVAS, 0.0)
        .series
        .into_iter()
        .find(|series| series.name == name)
        .unwrap()
        .points
}

pub fn proofread(proofreader: &mut Proofreader, draft: &Draft) -> Vec<Remark> {
    loop {
        if let Some(remarks) = proofreader.advance(draft) {
            return remarks;
        }
    }
}
