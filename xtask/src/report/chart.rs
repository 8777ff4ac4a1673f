//! Draws line charts as SVG: panels side by side, a logarithmic x axis, and one legend.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

/// The palette of Okabe and Ito, which stays distinct with every common kind of color blindness.
const COLORS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const GRID: RGBColor = RGBColor(225, 225, 225);
const FONT: &str = "sans-serif";
const WIDTH: u32 = 960;
const PANEL_HEIGHT: u32 = 360;
const LEGEND_COLUMNS: usize = 4;
const LEGEND_ROW_HEIGHT: usize = 22;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub(super) type Line = Vec<(f64, f64)>;

#[derive(Clone, Copy)]
pub(super) enum Scale {
    /// Whole decades, labelled by this function.
    Logarithmic(fn(f64) -> String),
    /// From the first value to the second.
    Linear(f64, f64),
}

impl Scale {
    fn place(self, value: f64) -> f64 {
        match self {
            Self::Logarithmic(_) => value.log10(),
            Self::Linear(..) => value,
        }
    }

    fn label(self, place: f64) -> String {
        match self {
            Self::Logarithmic(format) => {
                format(10f64.powf(place)).replace(".00 ", " ").replace(".0 ", " ")
            }
            Self::Linear(..) => format!("{place:.1}"),
        }
    }

    /// An axis that covers the places, and its number of ticks.
    fn axis(self, places: &[f64]) -> (Range<f64>, usize) {
        let (low, high, ticks) = match self {
            Self::Linear(low, high) => (low, high, 6),
            Self::Logarithmic(_) => {
                let low = places.iter().copied().fold(f64::MAX, f64::min).floor();
                let high = places.iter().copied().fold(low + 1.0, f64::max).ceil();
                (low, high, (high - low) as usize + 1)
            }
        };
        let margin = (high - low) / 50.0;
        (low - margin..high + margin, ticks)
    }
}

pub(super) struct Panel {
    pub(super) y_label: &'static str,
    pub(super) y_scale: Scale,
    /// One for each name of the chart.
    pub(super) lines: Vec<Line>,
}

pub(super) struct Chart {
    pub(super) title: &'static str,
    pub(super) x_label: &'static str,
    pub(super) names: Vec<String>,
    pub(super) panels: Vec<Panel>,
}

impl Chart {
    /// The SVG, or `None` if a panel would be empty.
    pub(super) fn draw(&self) -> Result<Option<String>> {
        if self.panels.iter().any(|panel| panel.lines.iter().all(Vec::is_empty)) {
            return Ok(None);
        }
        let legend_height =
            (self.names.len().div_ceil(LEGEND_COLUMNS) * LEGEND_ROW_HEIGHT + 10) as u32;
        let mut svg = String::new();
        {
            let page =
                SVGBackend::with_string(&mut svg, (WIDTH, PANEL_HEIGHT + legend_height + 40))
                    .into_drawing_area();
            page.fill(&WHITE)?;
            let body = page.margin(10, 0, 0, 0).titled(self.title, (FONT, 22))?;
            let (panels, legend) = body.split_vertically(PANEL_HEIGHT);
            for (panel, area) in self.panels.iter().zip(panels.split_evenly((1, self.panels.len())))
            {
                self.draw_panel(panel, &area)?;
            }
            self.draw_legend(&legend)?;
            page.present()?;
        }
        Ok(Some(svg))
    }

    fn draw_panel(&self, panel: &Panel, area: &Area) -> Result<()> {
        let (x_scale, y_scale) = (Scale::Logarithmic(power_of_ten), panel.y_scale);
        let place = |&(x, y): &(f64, f64)| (x_scale.place(x), y_scale.place(y));
        let (xs, ys): (Vec<f64>, Vec<f64>) = panel.lines.iter().flatten().map(place).unzip();
        let ((x_range, x_ticks), (y_range, y_ticks)) = (x_scale.axis(&xs), y_scale.axis(&ys));
        let mut plot = ChartBuilder::on(area)
            .margin(12)
            .margin_right(28)
            .x_label_area_size(44)
            .y_label_area_size(76)
            .build_cartesian_2d(x_range, y_range)?;
        plot.configure_mesh()
            .x_desc(self.x_label)
            .y_desc(panel.y_label)
            .x_labels(x_ticks)
            .y_labels(y_ticks)
            .x_label_formatter(&|&x| x_scale.label(x))
            .y_label_formatter(&|&y| y_scale.label(y))
            .label_style((FONT, 15))
            .axis_desc_style((FONT, 16))
            .bold_line_style(GRID)
            .max_light_lines(0)
            .draw()?;
        for (index, line) in panel.lines.iter().enumerate() {
            let points = line.iter().map(place);
            plot.draw_series(LineSeries::new(points.clone(), color(index).stroke_width(2)))?;
            plot.draw_series(points.map(|point| Circle::new(point, 3, marker(index))))?;
        }
        Ok(())
    }

    fn draw_legend(&self, area: &Area) -> Result<()> {
        for (index, name) in self.names.iter().enumerate() {
            let x = (90 + index % LEGEND_COLUMNS * 215) as i32;
            let y = (10 + index / LEGEND_COLUMNS * LEGEND_ROW_HEIGHT) as i32;
            area.draw(&PathElement::new([(x, y), (x + 24, y)], color(index).stroke_width(2)))?;
            area.draw(&Circle::new((x + 12, y), 3, marker(index)))?;
            area.draw(&Text::new(name.as_str(), (x + 32, y - 6), (FONT, 16)))?;
        }
        Ok(())
    }
}

fn color(index: usize) -> RGBColor {
    COLORS[index % COLORS.len()]
}

/// Once the colors run out, black rings tell the lines apart.
fn marker(index: usize) -> ShapeStyle {
    if index < COLORS.len() { color(index).filled() } else { BLACK.stroke_width(1) }
}

/// `10³` for a thousand.
fn power_of_ten(value: f64) -> String {
    let exponent = value.log10().round().to_string();
    let raise = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    "10".chars().chain(exponent.chars().filter_map(raise)).collect()
}
