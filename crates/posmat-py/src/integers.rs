//! Python's integers as ours.

use matrix_kit::Integer;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString};

/// Reads many integers. The stable ABI shows a long one only through the methods of `int`, so
/// those are looked up once. PyO3's own conversion looks them up for each number.
pub(crate) struct Integers<'py> {
    index: Bound<'py, PyAny>,
    bit_length: Bound<'py, PyAny>,
    to_bytes: Bound<'py, PyAny>,
    little: Bound<'py, PyString>,
    limbs: Vec<u64>,
    /// Whether the last one was long. Trying a long one as an `i64` costs an exception.
    long: bool,
}

impl<'py> Integers<'py> {
    pub(crate) fn new(py: Python<'py>) -> PyResult<Self> {
        let int = py.get_type::<PyInt>();
        Ok(Self {
            index: py.import("operator")?.getattr("index")?,
            bit_length: int.getattr("bit_length")?,
            to_bytes: int.getattr("to_bytes")?,
            little: PyString::new(py, "little"),
            limbs: Vec::new(),
            long: false,
        })
    }

    /// The value of an `int`, or of anything with an `__index__`.
    pub(crate) fn read(&mut self, x: &Bound<'py, PyAny>) -> PyResult<Integer> {
        if !self.long
            && let Ok(small) = x.extract::<i64>()
        {
            return Ok(small.into());
        }
        // This gives a plain `int`, whose methods no subclass has changed.
        let x = if x.is_exact_instance_of::<PyInt>() { x } else { &self.index.call1((x,))? };
        let bits: usize = self.bit_length.call1((x,))?.extract()?;
        self.long = bits >= 64;
        if !self.long {
            return x.extract::<i64>().map(Integer::from);
        }
        let negative = x.lt(0)?;
        let size = if negative { &x.neg()? } else { x };
        let bytes = self.to_bytes.call1((size, 8 * bits.div_ceil(64), &self.little))?;
        let words = bytes.cast::<PyBytes>()?.as_bytes().as_chunks().0;
        self.limbs.clear();
        self.limbs.extend(words.iter().copied().map(u64::from_le_bytes));
        Ok(Integer::from_limbs(negative, &self.limbs))
    }
}
