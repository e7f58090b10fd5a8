//! The certificates that ship with the crate, copied here by `cargo xtask regen-certificates`.

use crate::Certificate;

/// The permanent name and the text of each.
const CERTIFICATES: &[(&str, &str)] = &[
    ("paper", include_str!("../builtin/paper.ron")),
    ("record-2026", include_str!("../builtin/record-2026.ron")),
    ("record-2026b", include_str!("../builtin/record-2026b.ron")),
    ("guard-2026", include_str!("../builtin/guard-2026.ron")),
    ("guard-2026b", include_str!("../builtin/guard-2026b.ron")),
    ("plain-2026", include_str!("../builtin/plain-2026.ron")),
    ("record-2026c", include_str!("../builtin/record-2026c.ron")),
];

impl Certificate {
    /// The certificate of the built-in parameter set of this name. It is not checked here.
    pub fn builtin(name: &str) -> Option<Self> {
        let (_, text) = CERTIFICATES
            .iter()
            .find(|certificate| certificate.0 == ah_core::Parameters::permanent_name(name))?;
        text.parse().ok()
    }

    /// The permanent name of each built-in certificate.
    pub fn builtin_names() -> impl Iterator<Item = &'static str> {
        CERTIFICATES.iter().map(|certificate| certificate.0)
    }
}
