//! The designators of the manual's text, by board. The lists were taken from the text, and not from our tables.

/// Every one.
pub const DESIGNATORS: [(&str, &str); 3] = [
    (
        "A12",
        "A1.3 A1.6 A1.8 A1.11 A6.8 A10.8 A11.6 A11.8 A11.12 A12.8 A13.8 A14.6 A14.8 A15.6 A17.13 A18.3 A18.11 A19.6 \
         A19.8 A20.9 A21.11 A23.6 A23.8 A23.12 A24.8 A24.12 A25.3 A25.6 A26.6 A26.8 A29.6 A30.8 A33.5 A37.8 A38.6 \
         A38.8 A39.6 A39.8 A39.11 A40.12 A41.6 A45.3 A45.8 A47.6 A47.8 A47.12 A48.6 A48.12 A49.6 A49.8 A49.11 A50.6 \
         A50.8 A50.12 A53.6 A54.8 A54.12 A55.6 A55.11 A56.8 A56.12 A57.8 A57.12 A59.8 A61.3 A61.11 A62.8 A62.12 \
         A63.6 A63.8 A64.8 A64.12 A69.8 A70.3 A70.6 A70.8 A70.11 A71.3 A71.6 A71.8 A71.11 A72.6 A72.8 A73.6 A74.8 \
         A75.8 A77.8 A78.3 A78.6 A78.11 A79.9 A79.12 A80.8 A80.11 A81.6 A81.8 A81.12 A82.6 A83.8",
    ),
    (
        "A13",
        "A1.6 A1.8 A2.8 A3.8 A4.8 A5.5 A5.8 A5.9 A6.6 A6.8 A6.12 A7.11 A8.9 A8.12 A9.1 A10.8 A11.6 A11.11 A13.5 \
         A13.8 A13.9 A14.5 A14.6 A14.8 A14.9 A15.3 A15.6 A15.11 A16.8 A16.11 A17.11 A18.6 A18.8 A19.8 A20.8 A21.2 \
         A21.8 A21.12 A22.12 A23.3 A23.11 A24.6 A24.12 A25.9 A27.6 A28.12 A29.3 A29.6 A29.11 A29.16 A30.8 A30.9 \
         A30.12 A30.13 A31.8 A32.6 A32.9 A33.6 A33.8 A36.8 A38.5 A38.6 A38.8 A38.9 A39.6 A39.8 A40.8 A40.9 A40.12 \
         A41.6 A41.9 A44.3 A44.6 A44.11 A45.8 A46.6 A46.12 A47.6 A47.11 A48.8 A49.8 A50.12 A51.3 A52.12 A53.6 A53.8 \
         A53.12 A55.6 A55.8 A56.5 A57.6 A58.8 A59.6 A59.8 A62.9 A64.8 A69.11 A75.9 A77.8 A80.3 A80.6 A80.8 A80.11",
    ),
    (
        "A14",
        "A2.6 A2.8 A2.12 A7.8 A8.3 A13.3 A13.6 A13.8 A17.12 A18.6 A18.8 A19.9 A19.12 A19.13 A20.9 A20.12 A22.8 \
         A24.6 A26.9 A26.12 A28.3 A28.6 A34.5 A35.6 A37.11 A38.6 A38.8 A38.12 A39.6 A43.3",
    ),
];

/// Those that it calls NAND gates, which are low when enabled.
pub const NAND_GATES: [(&str, &str); 3] = [
    (
        "A12",
        "A21.11 A23.6 A23.8 A23.12 A24.8 A24.12 A25.3 A25.6 A26.6 A26.8 A40.12 A45.3 A45.8 A47.6 A47.8 A48.6 A48.12 \
         A49.6 A49.8 A49.11 A50.6 A50.8 A55.6 A55.11 A59.8 A61.11 A63.8 A64.8 A69.8 A70.6 A70.8 A71.3 A72.8 A78.6 \
         A82.6",
    ),
    (
        "A13",
        "A6.8 A7.11 A11.6 A15.3 A15.6 A16.8 A16.11 A17.11 A22.12 A23.3 A23.11 A24.6 A24.12 A29.6 A29.16 A31.8 A39.8 \
         A44.3 A44.11 A45.8 A46.6 A46.12 A47.6 A47.11 A50.12 A51.3 A55.6 A55.8 A59.6 A69.11 A80.3 A80.6 A80.8 \
         A80.11",
    ),
    ("A14", "A7.8 A8.3 A13.8 A18.6 A22.8 A28.3 A38.6 A38.8 A38.12 A39.6"),
];

/// Those that it calls AND gates, which are high when enabled.
pub const AND_GATES: [(&str, &str); 3] = [
    ("A12", "A19.6 A19.8 A54.8 A54.12 A56.8 A57.12 A81.6 A81.8 A81.12"),
    ("A13", "A27.6 A53.12"),
    ("A14", "A2.8 A2.12 A35.6"),
];

/// Each of a list, with its board.
pub fn each(list: [(&'static str, &'static str); 3]) -> impl Iterator<Item = (&'static str, &'static str)> {
    list.into_iter().flat_map(|(board, pins)| pins.split(' ').map(move |pin| (board, pin)))
}
