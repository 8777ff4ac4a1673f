/// A column of values.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// In the header and the legend.
    pub(crate) title: String,
    /// On the axis.
    pub(crate) quantity: &'static str,
    pub(crate) scale: Scale,
    pub(crate) has_legend: bool,
}

/// Series of one scale can share a panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    Whole,
    /// From 0 to 1.
    Fraction,
    Real,
}

impl Series {
    pub(crate) fn counts(title: impl Into<String>, quantity: &'static str) -> Self {
        Self { title: title.into(), quantity, scale: Scale::Whole, has_legend: false }
    }
}
