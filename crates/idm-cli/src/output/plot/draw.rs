//! Draws profiles, one panel under another.

use anyhow::Result;
use indicatif::HumanCount;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::{
    Cartesian2d, ChartBuilder, ChartContext, Circle, Color, DrawingArea, IntoDrawingArea, IntoFont,
    PathElement, Polygon, RGBColor, SVGBackend, WHITE,
};

use super::profile::{Bin, Profile};
use super::series::{Scale, Series};

const WIDTH: u32 = 1000;
const PANEL_HEIGHT: u32 = 260;
const LINE_HEIGHT: u32 = 24;
const LEGEND_COLUMNS: usize = 4;
const FONT: &str = "sans-serif";
const GRID: RGBColor = RGBColor(0xe4, 0xe4, 0xe4);

/// One for each line of a panel. They stay apart in the common kinds of colour blindness.
pub(super) const INKS: [RGBColor; 6] = [
    RGBColor(0x1f, 0x5f, 0x9f),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0x33, 0x33, 0x33),
    RGBColor(0x56, 0xb4, 0xe9),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// Everything that a plot shows.
pub(super) struct Figure<'a> {
    pub(super) panels: Vec<Panel<'a>>,
    pub(super) unit: &'static str,
    pub(super) remarks: Vec<String>,
}

/// Some series of one scale along one record.
pub(super) struct Panel<'a> {
    pub(super) name: &'a str,
    pub(super) lines: Vec<(&'a Series, &'a Profile)>,
}

impl Figure<'_> {
    pub(super) fn to_svg(&self) -> Result<String> {
        let (mut svg, notes) = (String::new(), self.notes());
        let height = self.panels.iter().map(Panel::height).sum::<u32>()
            + LINE_HEIGHT * notes.len() as u32
            + 4;
        let mut rest = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        rest.fill(&WHITE)?;
        for panel in &self.panels {
            let (own, below) = rest.split_vertically(panel.height());
            let (chart, legend) = own.split_vertically(PANEL_HEIGHT);
            panel.draw_chart(&chart, self.unit)?;
            panel.draw_legend(&legend)?;
            rest = below;
        }
        for (note, line) in notes.iter().zip(0..) {
            rest.draw_text(
                note,
                &(FONT, 15).into_font().into(),
                (20, 6 + line * LINE_HEIGHT as i32),
            )?;
        }
        rest.present()?;
        drop(rest);
        Ok(svg)
    }

    fn notes(&self) -> Vec<&str> {
        let mut profiles =
            self.panels.iter().flat_map(|panel| &panel.lines).map(|(_, profile)| profile);
        let has_band = profiles.any(|profile| {
            profile.singles().is_none() && profile.bins().iter().any(|bin| bin.least < bin.greatest)
        });
        let band = has_band.then_some("line: mean of nearby windows; band: least to greatest");
        band.into_iter().chain(self.remarks.iter().map(String::as_str)).collect()
    }
}

impl Panel<'_> {
    fn legend(&self) -> impl Iterator<Item = (&Series, RGBColor)> {
        self.lines
            .iter()
            .map(|&(series, _)| series)
            .zip(INKS)
            .filter(|(series, _)| series.has_legend)
    }

    fn height(&self) -> u32 {
        PANEL_HEIGHT + LINE_HEIGHT * self.legend().count().div_ceil(LEGEND_COLUMNS) as u32
    }

    fn draw_chart(&self, area: &Area<'_>, unit: &str) -> Result<()> {
        let bins: Vec<_> = self.lines.iter().flat_map(|(_, profile)| profile.bins()).collect();
        let start = bins.iter().map(|bin| bin.extent.start).min().unwrap_or(0);
        let end = bins.iter().map(|bin| bin.extent.end).max().unwrap_or(0).max(start + 1);
        let top = bins.iter().map(|bin| bin.greatest).fold(1.0, f64::max);
        let series = self.lines[0].0;
        let value_tick = if series.scale == Scale::Whole { whole_tick } else { real_tick };
        let mut chart = ChartBuilder::on(area)
            .caption(as_text(self.name, 80), (FONT, 19))
            .margin(10)
            .margin_right(50)
            .x_label_area_size(45)
            .y_label_area_size((45 + 7 * whole_tick(&top.round()).len() as u32).max(95))
            .build_cartesian_2d(start as f64..end as f64, 0.0..top * 1.05)?;
        chart
            .configure_mesh()
            .x_desc(format!("position ({unit})"))
            .y_desc(series.quantity)
            .x_label_formatter(&whole_tick)
            .y_label_formatter(&value_tick)
            .y_labels(6)
            .label_style((FONT, 15))
            .max_light_lines(0)
            .bold_line_style(GRID)
            .draw()?;
        for ((_, profile), ink) in self.lines.iter().zip(INKS) {
            match profile.singles() {
                Some(windows) => (windows.iter().filter(|window| window.has_value()))
                    .try_for_each(|window| draw_window(&mut chart, window, ink)),
                None => (profile.bins().split(|bin| !bin.has_value()))
                    .flat_map(|bins| {
                        bins.chunk_by(|left, right| right.extent.start <= left.extent.end)
                    })
                    .try_for_each(|stretch| draw_stretch(&mut chart, stretch, ink)),
            }?;
        }
        Ok(())
    }

    fn draw_legend(&self, area: &Area<'_>) -> Result<()> {
        for (at, (series, ink)) in self.legend().enumerate() {
            let x = 105 + 215 * (at % LEGEND_COLUMNS) as i32;
            let y = LINE_HEIGHT as i32 * (at / LEGEND_COLUMNS) as i32;
            area.draw(&PathElement::new([(x, y + 6), (x + 22, y + 6)], ink.stroke_width(3)))?;
            area.draw_text(
                &as_text(&series.title, 20),
                &(FONT, 15).into_font().into(),
                (x + 28, y),
            )?;
        }
        Ok(())
    }
}

/// A bar across the window, with a dot for when it is too short to see.
fn draw_window(chart: &mut Chart<'_, '_>, window: &Bin, ink: RGBColor) -> Result<()> {
    let (_, value) = window.centre();
    let ends = [(window.extent.start as f64, value), (window.extent.end as f64, value)];
    chart.draw_series([PathElement::new(ends, ink.stroke_width(2))])?;
    chart.draw_series([Circle::new(window.centre(), 3, ink.filled())])?;
    Ok(())
}

/// Bins with no gap between them. No line crosses a gap: nothing was measured there.
fn draw_stretch(chart: &mut Chart<'_, '_>, bins: &[&Bin], ink: RGBColor) -> Result<()> {
    if bins.iter().any(|bin| bin.least < bin.greatest) {
        let upper = bins.iter().map(|bin| (bin.centre().0, bin.greatest));
        let lower = bins.iter().rev().map(|bin| (bin.centre().0, bin.least));
        let (outline, band) = (upper.chain(lower).collect::<Vec<_>>(), ink.mix(0.25));
        match bins {
            [_] => chart.draw_series([PathElement::new(outline, band)])?,
            _ => chart.draw_series([Polygon::new(outline, band)])?,
        };
    }
    let centres: Vec<_> = bins.iter().map(|bin| bin.centre()).collect();
    match centres[..] {
        [centre] => chart.draw_series([Circle::new(centre, 2, ink.filled())])?,
        _ => chart.draw_series([PathElement::new(centres, ink)])?,
    };
    Ok(())
}

/// Positions and counts are whole, so a tick between two has no label.
fn whole_tick(value: &f64) -> String {
    let is_whole = (value - value.round()).abs() < 1e-6;
    if is_whole { HumanCount(value.round() as u64).to_string() } else { String::new() }
}

fn real_tick(value: &f64) -> String {
    ((value * 1e6).round() / 1e6).to_string()
}

/// The backend escapes markup. This takes out what XML cannot hold even when escaped.
fn as_text(name: &str, longest: usize) -> String {
    let is_forbidden =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    match name.char_indices().nth(longest) {
        Some((cut, _)) => format!("{}...", &name[..cut]),
        None => name.to_owned(),
    }
    .replace(is_forbidden, "\u{fffd}")
}
