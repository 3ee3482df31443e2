//! NumPy's `.npy` files, in doubles.

use std::io::Write;

use crate::conventions::NPY_MAGIC;
use crate::{Matrix, Result};

pub(super) fn write(matrix: &Matrix, out: &mut dyn Write) -> Result<()> {
    let ((rows, cols), kind) = (matrix.shape, if matrix.is_complex() { "c16" } else { "f8" });
    let shape = if matrix.list { format!("({rows},)") } else { format!("({rows}, {cols})") };
    // Version 1.0, with the data at byte 128.
    let header = format!("{{'descr': '<{kind}', 'fortran_order': False, 'shape': {shape}, }}");
    out.write_all(&[NPY_MAGIC, &[1, 0, 118, 0], format!("{header:117}\n").as_bytes()].concat())?;
    let mut bytes = Vec::new();
    for start in (0..rows * cols).step_by(1 << 13) {
        bytes.clear();
        for k in start..(rows * cols).min(start + (1 << 13)) {
            for part in [&matrix.real].into_iter().chain(&matrix.imaginary) {
                bytes.extend(matrix.double(part, k)?.to_le_bytes());
            }
        }
        out.write_all(&bytes)?;
    }
    Ok(())
}
