//! The static picture: the containers at one scale, their captions and the legend.

use std::fmt::{Result, Write};

use super::caption::edges;
use super::panel::{self, Camera, HATCHING, INK};
use super::scene::{EqualLoads, Scene, SceneContainer};
use super::text::{escaped, shortened};
use crate::words::counted;

const WIDTH: f64 = 880.0;
/// Beside each container, for the lengths of its sides.
const MARGIN: f64 = 90.0;
const GREATEST_HEIGHT: f64 = 560.0;
const TOP: f64 = 28.0;
/// From a container's lowest point to the first line under it.
const CAPTION_DROP: f64 = 58.0;
const LINE: f64 = 22.0;
/// The width of a letter of a caption, as a share of its font's size.
const LETTER: f64 = 0.52;
/// A longer legend would dwarf the picture.
const MOST_KINDS: usize = 60;
const LEGEND_FONT: f64 = 12.0;

struct Page<'a> {
    body: String,
    scene: &'a Scene<'a>,
    /// How far down the page is filled.
    bottom: f64,
}

pub fn draw(scene: &Scene) -> anyhow::Result<String> {
    let mut page = Page { body: String::new(), scene, bottom: 0.0 };
    page.containers()?;
    page.captions()?;
    page.legend()?;
    let height = (page.bottom + 20.0).ceil();
    let boxes: usize = scene.containers.iter().map(|container| container.boxes.len()).sum();
    let line = (6.0 / (boxes as f64).cbrt()).clamp(0.2, 0.9);
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" font-family=\"Helvetica, Arial, sans-serif\" text-anchor=\"middle\" \
         fill=\"{INK}\" stroke-width=\"{line:.2}\" stroke-linejoin=\"round\">\n\
         <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}{}{}</svg>\n",
        escaped(&scene.title),
        if page.has_zones() { HATCHING } else { "" },
        panel::gradients(scene),
        page.body
    ))
}

impl Page<'_> {
    fn has_zones(&self) -> bool {
        self.scene.containers.iter().any(|container| !self.scene.types[container.kind].zones.is_empty())
    }

    fn containers(&mut self) -> Result {
        let (scene, mut camera) = (self.scene, Camera::new(self.scene.dim));
        let all = Vec::from_iter(scene.loads.iter().map(|equal| &scene.containers[equal.containers[0]]));
        let (columns, font) = match all.len() {
            0..=1 => (1, 14.0),
            2..=12 => (2, 12.0),
            _ => (3, 10.0),
        };
        let cell = WIDTH / columns as f64;
        let room = [cell - 2.0 * MARGIN * (font / 14.0_f64).powi(2), GREATEST_HEIGHT / columns as f64];
        let fit = |container: &&SceneContainer| {
            let [width, height] = camera.extent(scene, container);
            (room[0] / width).min(room[1] / height)
        };
        camera.scale = all.iter().map(fit).fold(f64::INFINITY, f64::min);
        for (row, containers) in all.chunks(columns).enumerate() {
            let height = containers.iter().map(|container| camera.extent(scene, container)[1]).fold(0.0, f64::max);
            let floor = self.bottom + TOP + height;
            for (column, container) in containers.iter().enumerate() {
                camera.middle = [(column as f64 + 0.5) * cell, floor - camera.extent(scene, container)[1] / 2.0];
                panel::draw(&mut self.body, self.scene, container, camera, font)?;
                if scene.containers.len() > 1 {
                    let [title, facts] = self.about(&scene.loads[row * columns + column]);
                    self.text(&title, [camera.middle[0], floor + 44.0], font + 2.0, cell)?;
                    self.text(&facts, [camera.middle[0], floor + 62.0], font, cell)?;
                }
            }
            self.bottom = if scene.containers.len() > 1 { floor + 62.0 } else { floor };
        }
        Ok(())
    }

    /// The two lines under one of several containers.
    fn about(&self, EqualLoads { containers, numbers }: &EqualLoads) -> [String; 2] {
        let SceneContainer { kind, fill, weight, ref boxes, .. } = self.scene.containers[containers[0]];
        let name = self.scene.types[kind].name.as_ref().map_or(String::new(), |name| format!(": {name}"));
        let weight = weight.map_or(String::new(), |weight| format!(", {}", self.scene.weight(weight)));
        let facts = format!("{}, fill {:.1}%{weight}", counted(boxes.len() as u64, "box", "boxes"), 100.0 * fill);
        match containers.len() {
            1 => [format!("Container {numbers}{name}"), facts],
            count => [format!("{count} equal containers ({numbers}){name}"), format!("each {facts}")],
        }
    }

    fn captions(&mut self) -> Result {
        let scene = self.scene;
        let mut notes = Vec::new();
        match &scene.containers[..] {
            [SceneContainer { gravity: Some(gravity), .. }] => {
                let place = scene.lengths(gravity, ", ");
                notes.push(format!("The marker is the centre of gravity: {place} from the middle"));
            }
            all if all.iter().any(|container| container.gravity.is_some()) => {
                notes.push("The markers are the centres of gravity".into());
            }
            _ => {}
        }
        notes.extend(self.has_zones().then(|| "Keep-out zones are hatched".into()));
        notes.extend((!scene.links.is_empty()).then(|| "The violet lines are the links".into()));
        if scene.left_out() > 0 {
            let kinds = scene.kinds.iter().filter(|kind| kind.left_out > 0);
            let kinds: Vec<String> = kinds.map(|kind| format!("{} of {}", kind.left_out, kind.name)).collect();
            notes.push(format!("{} left out: {}", counted(scene.left_out() as u64, "box", "boxes"), kinds.join(", ")));
        }
        self.bottom = (self.bottom + CAPTION_DROP).round();
        self.text(&scene.caption, [WIDTH / 2.0, self.bottom], 16.0, WIDTH)?;
        notes.iter().try_for_each(|note| {
            self.bottom += LINE;
            self.text(note, [WIDTH / 2.0, self.bottom], 13.0, WIDTH)
        })
    }

    /// Each kind's colour, name, size and count, in two columns.
    fn legend(&mut self) -> Result {
        let (kinds, cell) = (&self.scene.kinds, WIDTH / 2.0 - 20.0);
        let (listed, top) = (kinds.len().min(MOST_KINDS), self.bottom + 12.0);
        let rows = listed.div_ceil(2);
        writeln!(self.body, r#"<g text-anchor="start">"#)?;
        for (at, kind) in kinds[..listed].iter().enumerate() {
            let [x, y] = [30.0 + cell * (at / rows) as f64, top + 18.0 * (1 + at % rows) as f64];
            let [red, green, blue] = kind.color;
            let fill = format!(r##"fill="#{red:02x}{green:02x}{blue:02x}" stroke="{INK}" stroke-width="1""##);
            let corners = if kind.is_round { r#" rx="5.5""# } else { "" };
            write!(self.body, r#"<rect x="{x}" y="{}" width="11" height="11"{corners} {fill}/>"#, y - 10.0)?;
            let count = match kind.left_out {
                0 => counted(kind.count as u64, "box", "boxes"),
                left_out => format!("{} of {} loaded", kind.count - left_out, kind.count),
            };
            let facts = format!(": {}{}, {count}", edges(kind.size, kind.is_round), self.scene.unit);
            let letters = letters_in(cell - 24.0, LEGEND_FONT).saturating_sub(facts.chars().count() + 3);
            self.text(
                &(shortened(&kind.name, letters.max(8)).into_owned() + &facts),
                [x + 17.0, y],
                LEGEND_FONT,
                cell,
            )?;
        }
        writeln!(self.body, "</g>")?;
        self.bottom = top + 18.0 * rows as f64;
        if listed < kinds.len() {
            self.bottom += LINE;
            let rest = counted((kinds.len() - listed) as u64, "more kind", "more kinds");
            self.text(&format!("And {rest}; an .html plan lists all"), [WIDTH / 2.0, self.bottom], LEGEND_FONT, WIDTH)?;
        }
        Ok(())
    }

    /// One line, cut short if it is wider than `room`.
    fn text(&mut self, words: &str, [x, y]: [f64; 2], font: f64, room: f64) -> Result {
        let words = escaped(&shortened(words, letters_in(room, font)));
        writeln!(self.body, r#"<text x="{x:.0}" y="{y:.0}" font-size="{font}">{words}</text>"#)
    }
}

fn letters_in(room: f64, font: f64) -> usize {
    (room / (LETTER * font)) as usize
}
