//! The static picture: a plan in 2D, and a view from above a corner in 3D.

use std::fmt::{Result, Write};

use super::occlusion::{Corners, Stroke, paint_order};
use super::{Scene, Solid};
use crate::words::{number, point};

const WIDTH: f64 = 880.0;
const MARGIN: f64 = 90.0;
const GREATEST_HEIGHT: f64 = 560.0;
const TOP: f64 = 28.0;
/// Room for the lengths of the sides and two lines of caption.
const FOOT: f64 = 100.0;
const LEAST_FONT: f64 = 7.0;
const GREATEST_FONT: f64 = 16.0;
const INK: &str = "#26303b";
/// The direction to the viewer, in radians from the x axis and above the floor.
const AZIMUTH: f64 = 0.95;
const ELEVATION: f64 = 0.5;
/// The brightness of a face that looks along each axis.
const SHADES: [f64; 3] = [0.72, 0.87, 1.0];

/// Maps the container's coordinates to the page's.
struct Camera {
    right: [f64; 3],
    down: [f64; 3],
    scale: f64,
    height: f64,
}

impl Camera {
    fn new(dim: usize, [_, half]: Corners) -> Self {
        let ((sin, cos), (rise, level)) = (AZIMUTH.sin_cos(), ELEVATION.sin_cos());
        let (right, down) = match dim {
            2 => ([1.0, 0.0, 0.0], [0.0, -1.0, 0.0]),
            _ => ([-sin, cos, 0.0], [cos * rise, sin * rise, -level]),
        };
        let extent = |along: [f64; 3]| (0..3).map(|k| 2.0 * half[k] * along[k].abs()).sum::<f64>();
        let scale = ((WIDTH - 2.0 * MARGIN) / extent(right)).min(GREATEST_HEIGHT / extent(down));
        Self { right, down, scale, height: scale * extent(down) }
    }

    fn project(&self, point: [f64; 3]) -> [f64; 2] {
        let along = |direction: [f64; 3]| self.scale * (0..3).map(|k| point[k] * direction[k]).sum::<f64>();
        [WIDTH / 2.0 + along(self.right), TOP + self.height / 2.0 + along(self.down)]
    }

    /// The corners of a box, each chosen by bits: bit `k` takes the high end of axis `k`.
    fn points(&self, corners: &Corners, chosen: &[usize]) -> String {
        let mut text = String::new();
        for bits in chosen {
            let [x, y] = self.project([0, 1, 2].map(|k| corners[bits >> k & 1][k]));
            let _ = write!(text, "{x:.2},{y:.2} ");
        }
        text.pop();
        text
    }
}

/// The faces at the high end of each axis, and the outline that they make together.
const FRONT_FACES: [[usize; 4]; 3] = [[1, 3, 7, 5], [2, 3, 7, 6], [4, 5, 7, 6]];
const OUTLINE: [usize; 6] = [1, 3, 2, 6, 4, 5];

struct Page<'a> {
    svg: String,
    scene: &'a Scene<'a>,
    camera: Camera,
    container: Corners,
    boxes: Vec<Corners>,
    /// The axes whose faces are seen.
    seen: std::ops::Range<usize>,
}

pub fn draw(scene: &Scene) -> anyhow::Result<String> {
    let dim = scene.sides.len();
    let container = corners(&[0.0; 3], scene.sides);
    let mut page = Page {
        svg: String::new(),
        scene,
        camera: Camera::new(dim, container),
        container,
        boxes: scene.boxes.iter().map(|solid| corners(solid.center, solid.size)).collect(),
        seen: if dim == 2 { 2..3 } else { 0..3 },
    };
    let eye = [AZIMUTH.cos() * ELEVATION.cos(), AZIMUTH.sin() * ELEVATION.cos(), ELEVATION.sin()];
    let strokes = match dim {
        2 => (0..page.boxes.len()).map(|index| Stroke { index, cut_out: Vec::new() }).collect(),
        _ => paint_order(&page.boxes, eye),
    };
    page.open()?;
    strokes.iter().try_for_each(|stroke| page.paint(stroke))?;
    page.close()?;
    Ok(page.svg)
}

/// A flat box has no extent on the third axis.
fn corners(center: &[f64], size: &[f64]) -> Corners {
    [-0.5, 0.5].map(|end| [0, 1, 2].map(|k| size.get(k).map_or(0.0, |edge| center[k] + end * edge)))
}

/// XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let is_forbidden = |mark: char| mark.is_control() || matches!(mark, '\u{fffe}' | '\u{ffff}');
    html_escape::encode_text(&text.replace(is_forbidden, " ")).into_owned()
}

impl Page<'_> {
    fn open(&mut self) -> Result {
        let height = (TOP + self.camera.height + FOOT).ceil();
        let line = (6.0 / (self.boxes.len() as f64).cbrt()).clamp(0.2, 0.9);
        writeln!(
            self.svg,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" font-family=\"Helvetica, Arial, sans-serif\" text-anchor=\"middle\" \
             fill=\"{INK}\" stroke-width=\"{line:.2}\" stroke-linejoin=\"round\">\n\
             <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>",
            escaped(self.scene.title)
        )?;
        for k in self.seen.clone() {
            let wall = self.camera.points(&self.container, &FRONT_FACES[k].map(|bits| bits ^ 1 << k));
            writeln!(self.svg, r##"<polygon points="{wall}" fill="#f1f4f7" stroke="#9aa5b1" stroke-width="1"/>"##)?;
        }
        Ok(())
    }

    fn paint(&mut self, &Stroke { index, ref cut_out }: &Stroke) -> Result {
        let mut mask = String::new();
        if !cut_out.is_empty() {
            write!(self.svg, r##"<mask id="m{index}"><rect width="100%" height="100%" fill="#fff"/>"##)?;
            for &nearer in cut_out {
                let outline = self.camera.points(&self.boxes[nearer], &OUTLINE);
                write!(self.svg, r##"<polygon points="{outline}" fill="#000" stroke="#000"/>"##)?;
            }
            self.svg += "</mask>\n";
            mask = format!(r#" mask="url(#m{index})""#);
        }
        write!(self.svg, "<g{mask}><title>{}</title>", escaped(&self.scene.describe(index)))?;
        for k in self.seen.clone() {
            let [red, green, blue] = self.scene.boxes[index].color.map(|part| (f64::from(part) * SHADES[k]) as u8);
            let face = self.camera.points(&self.boxes[index], &FRONT_FACES[k]);
            write!(self.svg, r##"<polygon points="{face}" fill="#{red:02x}{green:02x}{blue:02x}" stroke="{INK}"/>"##)?;
        }
        self.label(index)?;
        writeln!(self.svg, "</g>")
    }

    /// Writes the name on the face nearest to its wall, which is the least likely to be hidden, if it is legible.
    fn label(&mut self, index: usize) -> Result {
        let Solid { name: Some(name), center, size, .. } = self.scene.boxes[index] else { return Ok(()) };
        let Camera { right, down, scale, .. } = self.camera;
        let high = self.boxes[index][1];
        let rank = |&(face, _, _, font): &(usize, usize, usize, f64)| {
            (((self.container[1][face] - high[face]) * scale / LEAST_FONT) as i64, -font as i64)
        };
        let ways = self.seen.clone().flat_map(|face| {
            let (u, v) = (usize::from(face == 0), if face == 2 { 1 } else { 2 });
            let font = |along: usize, across: usize| {
                let fitting = (1.5 * size[along] / name.chars().count() as f64).min(0.7 * size[across]);
                (face, along, across, (scale * fitting).min(GREATEST_FONT))
            };
            [font(u, v), font(v, u)]
        });
        let Some((face, along, across, font)) = ways.filter(|way| way.3 >= LEAST_FONT).min_by_key(rank) else {
            return Ok(());
        };
        // The text runs to the right, or upwards, and is not mirrored.
        let forward = if right[along] < 0.0 { -1.0 } else { 1.0 };
        let [a, b] = [right[along], down[along]].map(|part| forward * part);
        let upright = (a * down[across] - b * right[across]).signum();
        let [c, d] = [right[across], down[across]].map(|part| upright * part);
        let [x, y] = self.camera.project([0, 1, 2].map(|k| if k == face { high[k] } else { center[k] }));
        let matrix = format!("matrix({a:.3} {b:.3} {c:.3} {d:.3} {x:.2} {y:.2})");
        write!(self.svg, r#"<text transform="{matrix}" dy=".35em" font-size="{font:.1}">{}</text>"#, escaped(name))
    }

    fn close(&mut self) -> Result {
        let is_flat = self.seen.len() == 1;
        for edge in [[7, 3], [7, 5], [7, 6]].iter().filter(|_| !is_flat) {
            let ends = self.camera.points(&self.container, edge);
            writeln!(
                self.svg,
                r#"<polyline points="{ends}" stroke="{INK}" stroke-opacity=".35" stroke-dasharray="5 4"/>"#
            )?;
        }
        // Per axis: the middle of an outer edge in half sides, and the shift and anchor of its text.
        let marks: &[([f64; 3], [f64; 2], &str)] = match is_flat {
            true => &[([0.0, -1.0, 0.0], [0.0, 22.0], "middle"), ([-1.0, 0.0, 0.0], [-8.0, 5.0], "end")],
            false => &[
                ([0.0, 1.0, -1.0], [8.0, 22.0], "start"),
                ([1.0, 0.0, -1.0], [-8.0, 22.0], "end"),
                ([1.0, -1.0, 0.0], [-8.0, 5.0], "end"),
            ],
        };
        for ((middle, [dx, dy], anchor), &side) in marks.iter().zip(self.scene.sides) {
            let [x, y] = self.camera.project([0, 1, 2].map(|k| middle[k] * self.container[1][k]));
            let (x, y, length) = (x + dx, y + dy, number(side) + &self.scene.unit);
            writeln!(self.svg, r#"<text x="{x:.2}" y="{y:.2}" text-anchor="{anchor}" font-size="14">{length}</text>"#)?;
        }
        let (x, y) = (WIDTH / 2.0, (TOP + self.camera.height + 58.0).round());
        writeln!(self.svg, r#"<text x="{x}" y="{y}" font-size="16">{}</text>"#, self.scene.caption)?;
        if let Some(gravity) = &self.scene.gravity {
            let place = point(gravity, self.scene.sides) + &self.scene.unit;
            let legend = format!("The marker is the centre of gravity: {place} from the middle");
            writeln!(self.svg, r#"<text x="{x}" y="{}" font-size="13">{legend}</text>"#, y + 22.0)?;
            let [x, y] = self.camera.project([0, 1, 2].map(|k| gravity.get(k).copied().unwrap_or(0.0)));
            writeln!(
                self.svg,
                "<g transform=\"translate({x:.2} {y:.2})\"><circle r=\"7\" fill=\"#fff\" stroke=\"{INK}\"/>\
                 <path d=\"M0 0H7A7 7 0 0 1 0 7ZM0 0H-7A7 7 0 0 1 0-7Z\"/></g>"
            )?;
        }
        writeln!(self.svg, "</svg>")
    }
}
