//! The measured lines that a picture shows.

use geo_types::{Coord, Line};

use crate::survey::{Layout, LineChoice, Row};
use crate::write::columns::Columns;
use crate::write::line;
use crate::write::text::{length, shortened};

/// Enough for a geodesic to look smooth.
const CURVE_STEPS: u32 = 16;

pub(super) struct Stroke {
    pub line: Line,
    pub pieces: Vec<Vec<Coord>>,
    pub label: String,
    /// How far along it the label stands. Lines of one row often cross in the middle.
    label_share: f64,
}

impl Stroke {
    /// Each kind with its look, the most important first: the rows' lines, their widths, and the longest
    /// lines that the breadths are at right angles to, where those are not the rows' own.
    pub fn layers(
        rows: &[Row],
        layout: &Layout,
        columns: &Columns,
    ) -> [(&'static str, Vec<Self>); 3] {
        let (mut own, mut widths, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
        for (row, measured) in rows.iter().filter_map(|row| Some((row, row.line.as_ref()?))) {
            let stroke = |line: Line, what: &str, distance: f64, label_share: f64| Self {
                pieces: line::pieces(line, &layout.inputs[0], CURVE_STEPS),
                label: format!(
                    "{what}{}",
                    length(distance, measured.unit.as_ref(), !layout.has_chosen_unit)
                ),
                line,
                label_share,
            };
            let name = shortened(&columns.label(row), 24);
            let (colon, inside) = (
                if name.is_empty() { "" } else { ": " },
                if layout.line == LineChoice::Inside { "inside " } else { "" },
            );
            own.push(stroke(
                Line::new(measured.start, measured.end),
                &format!("{name}{colon}{inside}"),
                measured.distance,
                0.5,
            ));
            if let Some(width) = &measured.width {
                widths.extend(
                    (width.distance > 0.0)
                        .then(|| stroke(width.line, "width ", width.distance, 0.2)),
                );
                let longest = Line::new(width.longest.start, width.longest.end);
                lengths.extend(
                    (width.longest.distance > measured.distance)
                        .then(|| stroke(longest, "length ", width.longest.distance, 0.25)),
                );
            }
        }
        [
            (r##"stroke="#d1401f""##, own),
            (r##"stroke="#1f66d1""##, widths),
            (r##"stroke="#444" stroke-dasharray="6 4""##, lengths),
        ]
    }

    /// On the piece that spans the most of the map.
    pub fn label_place(&self) -> Coord {
        let span = |piece: &&Vec<Coord>| (piece[0].x - piece[piece.len() - 1].x).abs();
        let piece = self
            .pieces
            .iter()
            .max_by(|a, b| span(a).total_cmp(&span(b)))
            .unwrap_or(&self.pieces[0]);
        let steps = self.label_share * (piece.len() - 1) as f64;
        piece[steps as usize] * (1.0 - steps.fract()) + piece[steps.ceil() as usize] * steps.fract()
    }
}
