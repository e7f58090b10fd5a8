//! A picture that grows downwards, of text and bars.
//!
//! An SVG does not know its viewer's fonts. All text here has a fixed pitch, so that its width is
//! known and it can be broken into lines that never clip.

use anyhow::Result;
use plotters::prelude::*;
use textwrap::core::display_width;

use crate::text::printable;

const WIDTH: i32 = 1100;
const MARGIN: i32 = 16;
/// Where a bar begins and ends, and how high it is.
const BAR: (i32, i32, i32) = (120, 950, 38);
const SMALL: i32 = 15;
/// A character's width over the size that plotters is given, with a little to spare.
const PITCH: f64 = 0.5;
/// Pieces narrower than so many pixels are drawn as one block.
const THINNEST: f64 = 4.0;
const GREY: RGBColor = RGBColor(90, 90, 90);

/// Equal pieces in a bar.
pub struct Mark<'a> {
    /// How much of the bar each takes.
    pub share: f64,
    pub count: u64,
    pub tint: RGBColor,
    pub lines: [&'a str; 2],
}

#[derive(Default)]
pub struct Page {
    height: i32,
    boxes: Vec<([(i32, i32); 2], RGBColor)>,
    /// Each with its top left corner, its size and its colour.
    texts: Vec<(String, (i32, i32), i32, RGBColor)>,
}

fn columns(pixels: i32, size: i32) -> usize {
    (f64::from(pixels) / (PITCH * f64::from(size))) as usize
}

impl Page {
    pub fn title(&mut self, text: &str) {
        self.height += MARGIN;
        self.lines(text, MARGIN, 24, BLACK);
    }

    pub fn heading(&mut self, text: &str) {
        self.height += 18;
        self.lines(text, MARGIN, 19, BLACK);
    }

    pub fn note(&mut self, text: &str) {
        self.lines(text, MARGIN, 17, GREY);
    }

    /// Text below the last bar.
    pub fn caption(&mut self, text: &str) {
        self.height += 4;
        self.lines(text, BAR.0, SMALL, GREY);
    }

    fn lines(&mut self, text: &str, left: i32, size: i32, colour: RGBColor) {
        for line in textwrap::wrap(&printable(text), columns(WIDTH - MARGIN - left, size)) {
            self.texts.push((line.into(), (left, self.height), size, colour));
            self.height += size + 2;
        }
    }

    /// A bar with two lines on its left and two on its right. It tells whether each piece had room
    /// for its own lines.
    pub fn bar<'a>(&mut self, sides: &[String; 4], marks: impl Iterator<Item = Mark<'a>>) -> bool {
        let ((start, end, height), top) = (BAR, self.height + 10);
        let rows = [top + 5, top + 21];
        let pixel = |share: f64| start + (share.min(1.0) * f64::from(end - start)).round() as i32;
        self.boxes.push(([(start, top), (end, top + height)], RGBColor(240, 240, 240)));
        let (mut filled, mut drawn, mut is_labelled) = (0.0, start, true);
        for Mark { share, count, tint, lines } in marks {
            let is_thin = share * f64::from(end - start) < THINNEST;
            let (blocks, each) = if is_thin { (1, share * count as f64) } else { (count, share) };
            is_labelled &= !is_thin;
            for _ in 0..blocks {
                filled += each;
                let (left, right) = (std::mem::replace(&mut drawn, pixel(filled)), pixel(filled));
                if right > left {
                    self.boxes.push(([(left, top), (right, top + height)], tint));
                }
                for (line, row) in
                    lines.into_iter().zip(rows).filter(|it| !is_thin && !it.0.is_empty())
                {
                    let (line, room) = (printable(line), columns(right - left - 5, SMALL));
                    match display_width(&line) <= room {
                        true => self.texts.push((line, (left + 3, row), SMALL, BLACK)),
                        false => is_labelled = false,
                    }
                }
            }
        }
        self.height = top + height;
        let places = [(MARGIN, start), (end + 8, WIDTH)];
        for (lines, (left, right)) in sides.chunks(2).zip(places) {
            self.texts.push((lines[0].clone(), (left, rows[0]), SMALL, GREY));
            let wrapped = textwrap::wrap(&lines[1], columns(right - left - 4, SMALL));
            for (line, row) in wrapped.into_iter().zip((rows[1]..).step_by(16)) {
                self.texts.push((line.into(), (left, row), SMALL, BLACK));
                self.height = self.height.max(row + 16);
            }
        }
        is_labelled
    }

    pub fn svg(self) -> Result<String> {
        let mut svg = String::new();
        let size = (WIDTH as u32, (self.height + MARGIN) as u32);
        let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        area.fill(&WHITE)?;
        for (corners, tint) in self.boxes {
            area.draw(&Rectangle::new(corners, tint.filled()))?;
            area.draw(&Rectangle::new(corners, GREY))?;
        }
        for (text, corner, size, colour) in self.texts {
            area.draw(&Text::new(text, corner, ("monospace", size).into_font().color(&colour)))?;
        }
        area.present()?;
        drop(area);
        Ok(svg)
    }
}
