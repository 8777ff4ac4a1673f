use crate::MAX_POINTS;

/// Why a structure could not be built, or a kernel not chosen.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are more than [`MAX_POINTS`] points.
    #[error("more than {MAX_POINTS} points")]
    TooManyPoints,
    /// The vectors that describe the points differ in length.
    #[error("the vectors that describe the points differ in length")]
    UnequalLengths,
    /// A [`ColoredSweep`](crate::ColoredSweep) was given a point out of order.
    #[error("the points do not arrive in sweep order")]
    OutOfOrder,
    /// The environment asks for this [`kernel`](crate::kernel()), which cannot run here.
    #[error("IDM_KERNEL is {0:?}, but must be one of portable, avx2 and avx512 that runs here")]
    UnavailableKernel(String),
}

/// Checks the lengths of the vectors that describe one set of points.
pub(crate) fn check_lengths(lengths: &[usize]) -> Result<(), Error> {
    if lengths.windows(2).any(|pair| pair[0] != pair[1]) {
        Err(Error::UnequalLengths)
    } else if lengths.iter().any(|&len| len > MAX_POINTS) {
        Err(Error::TooManyPoints)
    } else {
        Ok(())
    }
}
