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

const WIDTH: u32 = 1000;
const PANEL_HEIGHT: u32 = 260;
const FOOT_HEIGHT: u32 = 28;
const FONT: &str = "sans-serif";
const INK: RGBColor = RGBColor(0x1f, 0x5f, 0x9f);
const BAND: RGBColor = RGBColor(0xb5, 0xd0, 0xe8);
const GRID: RGBColor = RGBColor(0xe4, 0xe4, 0xe4);

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// Everything that a plot shows.
pub(super) struct Figure<'a> {
    pub(super) panels: Vec<(&'a str, &'a Profile)>,
    pub(super) unit: &'static str,
    pub(super) quantity: &'static str,
    pub(super) remark: Option<String>,
}

impl Figure<'_> {
    pub(super) fn to_svg(&self) -> Result<String> {
        let mut svg = String::new();
        let height = self.panels.len() as u32 * PANEL_HEIGHT + FOOT_HEIGHT;
        let mut rest = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        rest.fill(&WHITE)?;
        for (name, profile) in &self.panels {
            let (panel, below) = rest.split_vertically(PANEL_HEIGHT);
            self.draw_panel(&panel, name, profile)?;
            rest = below;
        }
        rest.draw_text(&self.footnote(), &(FONT, 15).into_font().into(), (20, 6))?;
        rest.present()?;
        drop(rest);
        Ok(svg)
    }

    fn footnote(&self) -> String {
        let has_band = self.panels.iter().any(|(_, profile)| {
            profile.singles().is_none() && profile.bins().iter().any(|bin| bin.least < bin.greatest)
        });
        let legend = has_band.then_some("line: mean of nearby windows; band: least to greatest");
        legend.into_iter().chain(self.remark.as_deref()).collect::<Vec<_>>().join("; ")
    }

    fn draw_panel(
        &self,
        area: &DrawingArea<SVGBackend<'_>, Shift>,
        name: &str,
        profile: &Profile,
    ) -> Result<()> {
        let bins = profile.bins();
        let start = bins.iter().map(|bin| bin.extent.start).min().unwrap_or(0);
        let end = bins.iter().map(|bin| bin.extent.end).max().unwrap_or(0).max(start + 1);
        let top = bins.iter().map(|bin| bin.greatest).max().unwrap_or(0).max(1);
        let mut chart = ChartBuilder::on(area)
            .caption(caption(name), (FONT, 19))
            .margin(10)
            .margin_right(50)
            .x_label_area_size(45)
            .y_label_area_size((45 + 7 * tick(&(top as f64)).len() as u32).max(95))
            .build_cartesian_2d(start as f64..end as f64, 0.0..top as f64 * 1.05)?;
        chart
            .configure_mesh()
            .x_desc(format!("position ({})", self.unit))
            .y_desc(self.quantity)
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .y_labels(6)
            .label_style((FONT, 15))
            .max_light_lines(0)
            .bold_line_style(GRID)
            .draw()?;
        match profile.singles() {
            Some(windows) => windows.iter().try_for_each(|window| draw_window(&mut chart, window)),
            None => bins
                .chunk_by(|left, right| right.extent.start <= left.extent.end)
                .try_for_each(|stretch| draw_stretch(&mut chart, stretch)),
        }
    }
}

/// A bar across the window, with a dot for when it is too short to see.
fn draw_window(chart: &mut Chart<'_, '_>, window: &Bin) -> Result<()> {
    let (_, value) = window.centre();
    let ends = [(window.extent.start as f64, value), (window.extent.end as f64, value)];
    chart.draw_series([PathElement::new(ends, INK.stroke_width(2))])?;
    chart.draw_series([Circle::new(window.centre(), 3, INK.filled())])?;
    Ok(())
}

/// Bins with no gap between them. No line crosses a gap: nothing was measured there.
fn draw_stretch(chart: &mut Chart<'_, '_>, bins: &[&Bin]) -> Result<()> {
    if bins.iter().any(|bin| bin.least < bin.greatest) {
        let upper = bins.iter().map(|bin| (bin.centre().0, bin.greatest as f64));
        let lower = bins.iter().rev().map(|bin| (bin.centre().0, bin.least as f64));
        let outline: Vec<_> = upper.chain(lower).collect();
        match bins {
            [_] => chart.draw_series([PathElement::new(outline, BAND)])?,
            _ => chart.draw_series([Polygon::new(outline, BAND)])?,
        };
    }
    let centres: Vec<_> = bins.iter().map(|bin| bin.centre()).collect();
    match centres[..] {
        [centre] => chart.draw_series([Circle::new(centre, 2, INK.filled())])?,
        _ => chart.draw_series([PathElement::new(centres, INK)])?,
    };
    Ok(())
}

/// Positions and counts are whole, so a tick between two has no label.
fn tick(value: &f64) -> String {
    let is_whole = (value - value.round()).abs() < 1e-6;
    if is_whole { HumanCount(value.round() as u64).to_string() } else { String::new() }
}

/// The backend escapes markup. This takes out what XML cannot hold even when escaped.
fn caption(name: &str) -> String {
    const LONGEST: usize = 80;
    let is_forbidden =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    match name.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}...", &name[..cut]),
        None => name.to_owned(),
    }
    .replace(is_forbidden, "\u{fffd}")
}
