//! The bench scripts in `scripts/`, each the shortest form of a sequence that once went wrong.

use crate::common::{glasstty, succeeds};
use std::path::Path;

#[test]
fn each_script_meets_its_expectations() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/delta1/scripts");
    let names = folder.read_dir().unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let scripts: Vec<String> = names.filter(|name| name.ends_with(".script")).collect();
    assert!(!scripts.is_empty());
    for script in scripts {
        succeeds(&mut glasstty(&folder, &format!("sim delta1 --script {script}")));
    }
}
