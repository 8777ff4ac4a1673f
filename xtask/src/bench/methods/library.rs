//! The library's CountDistinct methods.

use idm_core::Method::{Auto, Canonical, PathSets};
use idm_core::{Approx, Boundary, Index, Links, Occurrences};

use super::{BuildOptions, Built, Indexed, Method, Role, Workload, refusal_or_failure};

inventory::submit!(Method::of::<Occurrences>("occurrences", Role::Exact));
inventory::submit!(Method::of::<Links>("links", Role::Exact));
inventory::submit!(Method::of::<Approx>("approx", Role::Approximate));
inventory::submit!(Method::of::<Boundary>("boundary", Role::Exact));
inventory::submit!(Method {
    name: "auto",
    role: Role::Planner,
    build: |workload, options| with_choice(Auto, workload, options),
});
inventory::submit!(Method {
    name: "canonical",
    role: Role::Tradeoff,
    build: |workload, options| with_choice(Canonical, workload, options),
});
inventory::submit!(Method {
    name: "path-sets",
    role: Role::Tradeoff,
    build: |workload, options| with_choice(PathSets, workload, options),
});

/// Builds through [`Index`], which tells the method or the m that it chose.
fn with_choice(method: idm_core::Method, workload: &Workload, options: BuildOptions) -> Built {
    let index =
        workload.dictionary(options.memory_budget).and_then(|dictionary| match options.tradeoff {
            Some(tradeoff) => Index::with_tradeoff(&dictionary, method, tradeoff),
            None => Index::with_method(&dictionary, method),
        });
    let index = index.map_err(refusal_or_failure)?;
    let choice = match method {
        Auto => Some(index.method().to_string()),
        _ => index.tradeoff().map(|tradeoff| format!("m = {tradeoff}")),
    };
    Ok(Box::new(Indexed { index, choice }))
}
