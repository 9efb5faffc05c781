//! The results, as a bar chart.

use super::Row;
use super::plan::{Contender, Quantity};

const WIDTH: f64 = 720.0;
const TOP: f64 = 56.0;
const ROW: f64 = 16.0;
/// Where a ratio of 1 lies, and how far a doubling moves a bar's end.
const EVEN: f64 = 440.0;
const DOUBLING: f64 = 72.0;

/// Each case's time over HotSpot's, on a logarithmic scale from 1/8 to 8.
pub fn svg(rows: &[Row]) -> String {
    let mut bars = Vec::new();
    for row in rows.iter().filter(|row| !row.name.starts_with("scaling.")) {
        if let Some(ratio) = row.ratio(Contender::C2, Quantity::Time) {
            bars.push((&row.name, ratio));
        }
    }
    let bottom = TOP + ROW * bars.len() as f64;
    let height = bottom + 12.0;
    let position = |ratio: f64| EVEN + DOUBLING * ratio.log2().clamp(-3.0, 3.0);
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        format!(r#"<text x="{x:.1}" y="{y}" text-anchor="{anchor}">{text}</text>"#)
    };

    let namespace = "http://www.w3.org/2000/svg";
    let mut parts = vec![
        format!(r#"<svg xmlns="{namespace}" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}""#),
        r#" font-family="sans-serif" font-size="12">"#.to_owned(),
        format!(r#"<rect width="{WIDTH}" height="{height}" fill="white"/>"#),
        text(
            EVEN,
            20.0,
            "middle",
            "dexlift's time over HotSpot's: left of 1 is faster",
        ),
    ];
    for ratio in [0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0] {
        let x = position(ratio);
        let colour = if ratio == 1.0 { "#333" } else { "#ddd" };
        parts.push(format!(
            r#"<path d="M{x} {}V{bottom}" stroke="{colour}"/>"#,
            TOP - 6.0
        ));
        parts.push(text(x, TOP - 12.0, "middle", &ratio.to_string()));
    }
    for (index, (name, ratio)) in bars.into_iter().enumerate() {
        let end = position(ratio);
        let y = TOP + ROW * index as f64;
        let is_faster = ratio <= 1.0;
        let colour = if is_faster { "#2b7bba" } else { "#d9822b" };
        let label = if is_faster { end - 4.0 } else { end + 4.0 };
        let anchor = if is_faster { "end" } else { "start" };
        let x = end.min(EVEN);
        let width = (end - EVEN).abs();
        parts.push(format!(
            r#"<rect x="{x:.1}" y="{y}" width="{width:.1}" height="12" fill="{colour}"/>"#
        ));
        parts.push(text(12.0, y + 10.0, "start", name));
        parts.push(text(label, y + 10.0, anchor, &format!("{ratio:.2}")));
    }
    parts.push("</svg>\n".to_owned());
    parts.join("\n")
}
