//! From a list of entries to a matrix: sort them into rows, and add those in one place.

use ndarray::ArrayRef2;
use num_traits::Zero;

use super::{DOUBLE, ExactValues, SparseMatrix, group};
use crate::engine::linalg::square;
use crate::engine::memory::{in_huge_pages, room_for};
use crate::engine::parallel;
use crate::engine::parallel::prelude::*;
use crate::{Control, Error, Exact, Rational, Result};

/// An entry of a dense matrix, which must outlive that.
enum Owned {
    Double(f64),
    Other(Option<Rational>),
}

impl Exact for Owned {
    fn to_exact(&self) -> Option<Rational> {
        match self {
            Self::Double(x) => x.to_exact(),
            Self::Other(x) => x.clone(),
        }
    }

    fn to_double(&self) -> Option<f64> {
        match self {
            Self::Double(x) => x.to_double(),
            Self::Other(x) => x.as_ref().map(Rational::to_f64),
        }
    }

    fn is_double(&self) -> bool {
        matches!(self, Self::Double(_))
    }
}

/// The bounds allow a weight only a relative error, so outside the normal range it must be exact.
fn check_range(row: usize, col: usize, weight: f64, x: &impl Exact) -> Result<()> {
    if weight.is_normal() || x.is_double() || weight.to_exact() == x.to_exact() {
        return Ok(());
    }
    Err(Error::Entry { row, col, expected: "0, or between 2.3e-308 and 1.7e308 in size" })
}

/// Where each row starts, from the row of each entry, in order.
fn row_starts(n: usize, rows: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut starts = in_huge_pages(vec![0; n + 1]);
    for (k, row) in rows.enumerate() {
        starts[row + 1] = k + 1;
    }
    for i in 0..n {
        starts[i + 1] = starts[i + 1].max(starts[i]);
    }
    starts
}

/// Asks for what an analysis holds of so many vertices, whose numbers must fit in 32 bits.
fn afford_vertices(count: usize, control: &Control) -> Result<()> {
    control.afford(
        "the sparse matrix",
        if count < u32::MAX as usize { 128 * count as u128 } else { u128::MAX },
    )
}

/// The columns and the weights of so many entries.
fn room_for_entries(n: usize, len: usize, control: &Control) -> Result<(Vec<u32>, Vec<f64>)> {
    afford_vertices(n, control)?;
    let bytes = if len < DOUBLE as usize { 16 * len as u128 } else { u128::MAX };
    control.afford("the sparse matrix", bytes)?;
    Ok((in_huge_pages(vec![0; len]), in_huge_pages(vec![0.0; len])))
}

impl SparseMatrix {
    /// The n x n matrix with these entries `(row, column, value)`, in any order. Entries in one
    /// place are added exactly.
    pub fn new<T: Exact + Send + 'static>(
        n: usize,
        entries: impl IntoIterator<Item = (usize, usize, T)>,
        control: &Control,
    ) -> Result<Self> {
        let afford = |count: usize| afford_vertices(count, control);
        afford(n)?;
        let entries = entries.into_iter();
        // Many entries may be zeros, so room that cannot be had is no error yet.
        let len = Some(entries.size_hint().0).filter(|&len| afford(len / 8).is_ok()).unwrap_or(0);
        let (mut rows, mut cols, mut weights) = (room_for(len), room_for(len), room_for(len));
        let (mut values, mut origins) = (Vec::new(), Vec::new());
        for (row, col, x) in entries {
            if row >= n || col >= n {
                return Err(Error::Index { index: if row >= n { row } else { col }, len: n });
            }
            let Some(weight) = x.to_double() else { return Err(Error::NotFinite { row, col }) };
            check_range(row, col, weight, &x)?;
            if weight == 0.0 {
                continue;
            }
            if rows.len() == rows.capacity() {
                // The three lists are about to double.
                control.afford("the sparse matrix", 32 * rows.len() as u128)?;
            }
            if !x.is_double() {
                if values.len() == values.capacity() {
                    control.afford(
                        "the sparse matrix",
                        2 * (values.len() * (size_of::<T>() + 4)) as u128,
                    )?;
                }
                origins.resize(rows.len(), DOUBLE);
                origins.push(values.len() as u32);
                values.push(x);
            }
            rows.push(row as u32);
            cols.push(col as u32);
            weights.push(weight);
        }
        cols.shrink_to_fit();
        weights.shrink_to_fit();
        if rows.len() >= u32::MAX as usize {
            afford(rows.len())?;
        }
        let exact_values = (!values.is_empty()).then(|| {
            origins.resize(rows.len(), DOUBLE);
            let count = values.len();
            let value = move |k: usize| values[k].to_exact().expect("it is finite");
            ExactValues::extended(None, count, value, origins)
        });

        let mut p = Self { starts: Vec::new(), cols, weights, exact_values }.sorted(n, rows);
        p.add_repeated_entries()?;
        Ok(p)
    }

    /// The same for `len` numbered entries whose places are in order, and all different. It works on all
    /// cores, and copies no exact value.
    pub fn of_sorted<T: Exact>(
        n: usize,
        len: usize,
        place: impl Fn(usize) -> (usize, usize) + Sync,
        value: impl Fn(usize) -> T + Send + Sync + 'static,
        control: &Control,
    ) -> Result<Self> {
        const RUN: usize = 1 << 14;
        let (mut cols, mut weights) = room_for_entries(n, len, control)?;
        let convert = |(run, (cols, weights)): (usize, (&mut [u32], &mut [f64]))| {
            let mut all_doubles = true;
            for (k, (own_col, weight)) in (run * RUN..).zip(cols.iter_mut().zip(weights)) {
                let ((row, col), x) = (place(k), value(k));
                *weight = x.to_double().ok_or(Error::NotFinite { row, col })?;
                check_range(row, col, *weight, &x)?;
                *own_col = col as u32;
                all_doubles = all_doubles && x.is_double();
            }
            Ok(all_doubles)
        };
        let runs = cols.par_chunks_mut(RUN).zip(weights.par_chunks_mut(RUN)).enumerate().shared();
        let (outcomes, starts) = parallel::join(
            || runs.map(convert).collect::<Vec<Result<bool>>>(),
            || row_starts(n, (0..len).map(|k| place(k).0)),
        );
        let all_doubles =
            outcomes.into_iter().try_fold(true, |all, run| Ok::<_, Error>(all & run?))?;
        let exact_values = (!all_doubles).then(|| {
            let mut origins = room_for(len);
            let origin = |k: usize| if value(k).is_double() { DOUBLE } else { k as u32 };
            origins.par_extend((0..len).into_par_iter().with_min_len(RUN).shared().map(origin));
            ExactValues::extended(
                None,
                len,
                move |k| value(k).to_exact().expect("it is finite"),
                origins,
            )
        });
        let mut p = Self { starts, cols, weights, exact_values };
        if p.weights.contains(&0.0) {
            p.drop_zeros();
        }
        Ok(p)
    }

    /// The nonzero entries of `a`, on all cores, if each is a finite double.
    fn of_doubles<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Option<Self>> {
        let double = |x: &T| x.is_double().then(|| x.to_double())?.filter(|x| x.is_finite());
        let count = |i: usize| {
            a.row(i).iter().try_fold(0, |count, x| Some(count + usize::from(double(x)? != 0.0)))
        };
        let rows = (0..square(a)?).into_par_iter().with_min_len(64).shared();
        let Some(counts) = rows.map(count).collect::<Option<Vec<usize>>>() else { return Ok(None) };
        let mut starts = vec![0];
        counts.iter().for_each(|count| starts.push(starts[starts.len() - 1] + count));

        let (mut cols, mut weights) = room_for_entries(counts.len(), counts.iter().sum(), control)?;
        let mut rest = (&mut cols[..], &mut weights[..]);
        let room = |&len: &usize| rest.0.split_off_mut(..len).zip(rest.1.split_off_mut(..len));
        let rows = Vec::from_iter(counts.iter().filter_map(room));
        rows.into_par_iter().with_min_len(64).enumerate().shared().for_each(
            |(i, (cols, weights))| {
                let mut places = cols.iter_mut().zip(weights);
                a.row(i).iter().enumerate().for_each(|(j, x)| {
                    if let Some(x) = double(x).filter(|&x| x != 0.0)
                        && let Some((col, weight)) = places.next()
                    {
                        (*col, *weight) = (j as u32, x);
                    }
                });
            },
        );
        Ok(Some(Self { starts, cols, weights, exact_values: None }))
    }

    /// The matrix with the nonzero entries of `a`.
    pub fn from_dense<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Self> {
        if let Some(doubles) = Self::of_doubles(a, control)? {
            return Ok(doubles);
        }
        let owned = |x: &T| match x.is_double().then(|| x.to_double()) {
            Some(Some(double)) => Owned::Double(double),
            _ => Owned::Other(x.to_exact()),
        };
        Self::new(square(a)?, a.indexed_iter().map(|((row, col), x)| (row, col, owned(x))), control)
    }

    /// The same entries, which lie in these rows, row by row.
    fn sorted(self, n: usize, rows: Vec<u32>) -> Self {
        fn gather<T: Copy>(values: Vec<T>, order: &[u32]) -> Vec<T> {
            let mut gathered = room_for(order.len());
            gathered.extend(order.iter().map(|&k| values[k as usize]));
            gathered
        }
        if rows.is_sorted() {
            return Self { starts: row_starts(n, rows.iter().map(|&row| row as usize)), ..self };
        }
        let (starts, order) = group(n, rows.iter().map(|&row| row as usize));
        drop(rows);
        let exact_values = self.exact_values.map(|exact_values| ExactValues {
            origins: gather(exact_values.origins, &order),
            ..exact_values
        });
        Self {
            starts,
            cols: gather(self.cols, &order),
            weights: gather(self.weights, &order),
            exact_values,
        }
    }

    fn has_repeats(&self, i: usize) -> bool {
        let cols = &self.cols[self.row(i)];
        if cols.len() <= 32 {
            return (1..cols.len()).any(|k| cols[..k].contains(&cols[k]));
        } else if cols.is_sorted_by(|a, b| a < b) {
            return false;
        }
        let mut sorted = cols.to_vec();
        sorted.sort_unstable();
        !sorted.is_sorted_by(|a, b| a < b)
    }

    /// Puts the exact sum of the entries in one place into the first of them, and drops the others.
    fn add_repeated_entries(&mut self) -> Result<()> {
        let rows = (0..self.n()).into_par_iter().with_min_len(1 << 9).shared();
        let repeating: Vec<usize> = rows.filter(|&i| self.has_repeats(i)).collect();
        if repeating.is_empty() {
            return Ok(());
        }
        // The sums that are not doubles, with their entries.
        let mut sums: Vec<(usize, Rational)> = Vec::new();
        for row in repeating {
            let mut arcs: Vec<(usize, usize)> = self.arcs(row).collect();
            arcs.sort_unstable();
            for equal in arcs.chunk_by(|a, b| a.0 == b.0).filter(|equal| equal.len() > 1) {
                let (col, first) = equal[0];
                let sum: Rational = equal.iter().map(|&(_, entry)| self.exact(entry)).sum();
                let weight = sum.to_f64();
                check_range(row, col, weight, &sum)?;
                for &(_, entry) in equal {
                    self.weights[entry] = 0.0;
                }
                self.weights[first] = weight;
                if !sum.is_zero()
                    && (!self.is_double(first) || weight.to_exact().as_ref() != Some(&sum))
                {
                    sums.push((first, sum));
                }
            }
        }
        if !sums.is_empty() {
            let mut origins = Vec::from_iter((0..self.cols.len()).map(|entry| self.origin(entry)));
            let earlier = self.exact_values.as_ref();
            for (number, (entry, _)) in
                (earlier.map_or(0, |exact_values| exact_values.count)..).zip(&sums)
            {
                origins[*entry] = number as u32;
            }
            self.exact_values = Some(ExactValues::extended(
                earlier,
                sums.len(),
                move |k| sums[k].1.clone(),
                origins,
            ));
        }
        self.drop_zeros();
        Ok(())
    }

    fn drop_zeros(&mut self) {
        let (mut kept, mut start) = (0, 0);
        for i in 0..self.n() {
            for entry in start..self.starts[i + 1] {
                if self.weights[entry] != 0.0 {
                    self.cols[kept] = self.cols[entry];
                    self.weights[kept] = self.weights[entry];
                    if let Some(exact_values) = &mut self.exact_values {
                        exact_values.origins[kept] = exact_values.origins[entry];
                    }
                    kept += 1;
                }
            }
            start = std::mem::replace(&mut self.starts[i + 1], kept);
        }
        self.cols.truncate(kept);
        self.weights.truncate(kept);
        self.cols.shrink_to_fit();
        self.weights.shrink_to_fit();
    }
}
