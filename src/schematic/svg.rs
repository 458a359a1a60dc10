//! Writes a laid-out sheet as SVG.

use super::layout::{LETTER, Layout, Outline, PITCH, Point, STUB, text_width};
use super::nets::Nets;
use super::symbol::{Kind, Pin, Symbol};
use super::title::{TitleBlock, file_name};
use glasstty_sim::netlist::NodeId;
use itertools::Itertools;

const MARGIN: i32 = 28;
const BORDER: i32 = 10;
const BUBBLE: i32 = 3;

const STYLE: &str = "\
text{font:11.6px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1c2430;white-space:pre}\
path,polyline,rect,circle{fill:none;stroke:#1c2430;stroke-linejoin:round}\
.paper{fill:#fbf8ef;stroke:none}.body,.not{fill:#fffefa;stroke-width:1.4}.part .body{fill:#eef1ee}\
.bus{stroke-width:3}.dot{fill:#1c2430}.title,.value{font-weight:bold}.label,.value{fill:#24508f}\
.high{stroke:#c8321e}.dot.high,text.high{fill:#c8321e;stroke:none}a:hover .body{fill:#ffeeb8}";

/// Text as XML's character data, or as the value of an attribute.
pub(super) fn escaped(text: &str) -> String {
    // XML has no way to write most control characters.
    html_escape::encode_quoted_attribute(&text.replace(char::is_control, "\u{FFFD}")).into()
}

/// Lettering whose middle is at the height `y`, and that is as wide as [`text_width`] in any font.
fn text(class: &str, (x, y): Point, words: &str, attributes: &str) -> String {
    if words.is_empty() {
        return String::new();
    }
    let (y, width, words) = (y + 4, text_width(words), escaped(words));
    format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\" textLength=\"{width}\"{attributes}>{words}</text>")
}

pub(super) struct Drawing<'a> {
    pub nets: &'a Nets,
    pub layout: &'a Layout,
    /// Whether each line stands for several nets.
    pub is_overview: bool,
    /// The value of a signal by its path, if the sheet shows a moment.
    pub values: &'a dyn Fn(&str) -> Option<u64>,
    /// What the top block's sheets are named for.
    pub top: &'a str,
}

impl Drawing<'_> {
    pub fn svg(&self, title: &TitleBlock) -> String {
        let lines = title.lines();
        let block = (lines.iter().map(|line| text_width(line)).max().unwrap_or(0) + 16, PITCH * lines.len() as i32 + 8);
        let width = (self.layout.size.0 + 2 * MARGIN).max(block.0 + 2 * MARGIN);
        let height = self.layout.size.1 + 2 * MARGIN + block.1;
        let (right, bottom, class) =
            (width - BORDER, height - BORDER, if self.is_overview { "overview" } else { "logic" });
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xml:space=\"preserve\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             <title>{}</title>\n<style>{STYLE}</style>\n<rect class=\"paper\" width=\"{width}\" height=\"{height}\"/>\n\
             <path d=\"M{BORDER} {BORDER}H{right}V{bottom}H{BORDER}Z M{} {bottom}v-{}h{}\"/>\n<g class=\"title-block\">",
            escaped(&lines[0]),
            right - block.0,
            block.1,
            block.0,
        );
        for (y, line) in (bottom - block.1 + 4 + PITCH / 2..).step_by(PITCH as usize).zip(&lines) {
            svg += &text(if *line == lines[0] { "title" } else { "note" }, (right - block.0 + 8, y), line, "");
        }
        svg += &format!("</g>\n<g class=\"{class}\" transform=\"translate({MARGIN}.5 {MARGIN}.5)\">\n");
        let Layout { diagram, outlines, routes, .. } = self.layout;
        for (&(from, _), (corners, dots)) in diagram.wires.iter().zip(routes) {
            let net = diagram.symbols[from.0].outputs[from.1].net();
            let points = corners.iter().map(|(x, y)| format!("{x},{y}")).join(" ");
            svg += &format!("<polyline {} points=\"{points}\"/>", self.marks("wire", net));
            for (x, y) in dots {
                svg += &format!("<circle {} cx=\"{x}\" cy=\"{y}\" r=\"2\"/>", self.marks("dot", net));
            }
            svg += "\n";
        }
        for (symbol, outline) in diagram.symbols.iter().zip(outlines) {
            svg += &self.symbol(symbol, outline);
        }
        svg + "</g>\n</svg>\n"
    }

    fn value(&self, net: NodeId) -> Option<u64> {
        self.nets.value(net, &|signal| (self.values)(&self.nets.path(&signal.name))).filter(|_| !self.is_overview)
    }

    fn path(&self, net: NodeId) -> String {
        let path = self.nets.trace_path(net).filter(|_| !self.is_overview);
        path.map(|path| format!(" data-path=\"{}\"", escaped(&path))).unwrap_or_default()
    }

    fn is_high(&self, net: NodeId) -> bool {
        self.nets.width(net) == 1 && self.nets.constant(net).is_none() && self.value(net) == Some(1)
    }

    /// The attributes of a piece of a net.
    fn marks(&self, class: &str, net: NodeId) -> String {
        let bus = if self.is_overview || self.nets.width(net) > 1 { " bus" } else { "" };
        format!("class=\"{class}{bus}{}\"{}", if self.is_high(net) { " high" } else { "" }, self.path(net))
    }

    fn symbol(&self, symbol: &Symbol, outline: &Outline) -> String {
        let (x, y) = (outline.corner.0 + outline.left, outline.corner.1);
        let path = symbol.path.as_ref().map(|path| format!(" data-of=\"{}\"", escaped(path))).unwrap_or_default();
        let mut svg = format!("<g class=\"symbol {}\"{path}>", symbol.kind.name());
        for (pin, (down, label)) in symbol.inputs.iter().zip(&outline.inputs) {
            let start = if label.is_empty() { outline.corner.0 } else { x - STUB };
            // The back of an OR gate is hollow.
            let end = if matches!(symbol.kind, Kind::Or | Kind::Xor) { x + outline.width / 3 } else { x };
            let class = if self.is_high(pin.net()) { "label high" } else { "label" };
            let label = text(class, (start - 3 - text_width(label), y + down), label, &self.path(pin.net()));
            svg += &self.pin("in", pin, (start, y + down), end, &label);
        }
        for (pin, (down, name)) in symbol.outputs.iter().zip(&outline.outputs) {
            let start = x + outline.width;
            let (from, above) = (start + STUB - 3, y + down - PITCH / 2 - 1);
            let mut lettering = text("name", (from, above), name, &self.path(pin.net()));
            if self.nets.signal(pin.net()).is_some() && !self.is_overview {
                let value = self.value(pin.net()).map(|value| format!("{value:X}")).unwrap_or_default();
                let (x, y, path) = (from + text_width(name) + LETTER, above + 4, self.path(pin.net()));
                lettering += &format!("<text class=\"value\" x=\"{x}\" y=\"{y}\"{path}>{value}</text>");
            }
            svg += &self.pin("out", pin, (start + outline.right, y + down), start, &lettering);
        }
        let mut body =
            format!("<path class=\"body\" d=\"{}\"/>", shape(symbol.kind, (x, y), outline.width, outline.height));
        for (down, line) in (PITCH / 2..).step_by(PITCH as usize).zip(&symbol.title) {
            let is_connector = matches!(symbol.kind, Kind::Input | Kind::Output);
            let across = if is_connector { 5 } else { (outline.width - text_width(line)) / 2 };
            body += &text(if is_connector { "name" } else { "title" }, (x + across, y + down), line, "");
        }
        svg += &match symbol.path.as_ref().filter(|_| symbol.has_sheets) {
            Some(path) => format!("<a href=\"{}\">{body}</a>", file_name(self.top, path, 1)),
            None => body,
        };
        let ends = [(&symbol.inputs, &outline.inputs, false), (&symbol.outputs, &outline.outputs, true)];
        for (pins, places, is_output) in ends {
            for (pin, (down, _)) in pins.iter().zip(places) {
                let across = if is_output { outline.width - 4 - text_width(&pin.role) } else { 4 };
                svg += &text(if is_output { "role out" } else { "role in" }, (x + across, y + down), &pin.role, "");
                if !pin.literal.high {
                    let across = if is_output { outline.width + BUBBLE } else { -BUBBLE };
                    svg += &format!("<circle class=\"not\" cx=\"{}\" cy=\"{}\" r=\"{BUBBLE}\"/>", x + across, y + down);
                }
            }
        }
        svg + "</g>\n"
    }

    /// A stub from its far end to the body.
    fn pin(&self, side: &str, pin: &Pin, (x, y): Point, end: i32, lettering: &str) -> String {
        let (marks, width) = (self.marks(side, pin.net()), self.nets.width(pin.net()));
        format!("<g class=\"pin\"><path {marks} data-width=\"{width}\" d=\"M{x} {y}H{end}\"/>{lettering}</g>")
    }
}

/// The outline of a body, in the manner of MIL-STD-806.
fn shape(kind: Kind, (x, y): Point, width: i32, height: i32) -> String {
    let (right, bottom, middle, half) = (x + width, y + height, y + height / 2, x + width / 2);
    let shield = |x: i32| {
        format!(
            "M{x} {y}Q{} {y} {right} {middle}Q{} {bottom} {x} {bottom}Q{} {middle} {x} {y}Z",
            right - 9,
            right - 9,
            x + 10
        )
    };
    match kind {
        Kind::And => format!("M{x} {y}H{half}A{} {} 0 0 1 {half} {bottom}H{x}Z", right - half, height / 2),
        Kind::Or => shield(x),
        Kind::Xor => format!("{} M{x} {y}Q{} {middle} {x} {bottom}Q{} {middle} {x} {y}", shield(x + 5), x + 10, x + 10),
        Kind::Buffer => format!("M{x} {}L{right} {middle}L{x} {}Z", y - 2, bottom + 2),
        Kind::Input | Kind::Output => format!("M{x} {y}H{}L{right} {middle}L{} {bottom}H{x}Z", right - 8, right - 8),
        _ => format!("M{x} {y}H{right}V{bottom}H{x}Z"),
    }
}
