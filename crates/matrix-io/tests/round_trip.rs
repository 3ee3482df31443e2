//! Seeded matrices, written and read back, and the fast readers beside the plain ones.

use matrix_io::ndarray::Array2;
use matrix_io::*;
use matrix_kit::BigInt;
use matrix_kit::engine::num::Random;

fn again(matrix: &Matrix, format: Format) -> Matrix {
    let mut bytes = Vec::new();
    write(matrix, format, &mut bytes).unwrap();
    parse(&bytes).unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(&bytes)))
}

const TEXTS: [Format; 6] =
    [Format::Csv, Format::Text, Format::Literal, Format::Json, Format::MatrixMarket, Format::Latex];

#[test]
fn exact_numbers_and_doubles_read_back() {
    let mut random = Random::new(1);
    for case in 0..2000 {
        let shape = (1 + random.below(4), 1 + random.below(4));
        let a = Array2::from_shape_simple_fn(shape, || match case % 2 {
            0 => BigRational::from(BigInt::from(random.between(0, 2))),
            _ => BigRational::new(
                BigInt::from(random.between(-99, 99)).pow(1 + 20 * random.below(2) as u32),
                random.between(1, 10).into(),
            ),
        });
        for format in TEXTS {
            let back = again(&Matrix::from_exact(&a).unwrap(), format);
            assert_eq!(
                back.to_array().unwrap().map(|x| BigRational::from(x.to_exact().unwrap())),
                a,
                "{format:?}"
            );
        }
        let a = Array2::from_shape_simple_fn(shape, || {
            random.between(-999, 999) as f64 * 1.7f64.powi(random.between(-900, 900) as i32)
        });
        for format in TEXTS.into_iter().chain([Format::Npy]) {
            assert_eq!(
                again(&Matrix::from_floats(a.clone()).unwrap(), format).to_floats().unwrap(),
                a
            );
        }
    }
}

/// Naming the encoding turns the fast readers off.
fn both(text: &str) -> [Vec<(usize, usize, Number)>; 2] {
    [Options::new(), Options::new().with_encoding("utf-8")]
        .map(|options| parse_with(text.as_bytes(), &options).unwrap().entries().unwrap().collect())
}

#[test]
fn large_files_are_read_in_pieces_to_the_same_entries() {
    let mut random = Random::new(2);
    let mut number = || {
        format!("{}.{}e{}", random.between(-999, 999), random.below(1 << 30), random.between(-3, 3))
    };
    let rows = Vec::from_iter((0..300).map(|_| {
        Vec::from_iter((0..400).map(|j| match j % 50 {
            0 => "-7/21".into(),
            1 => "9".repeat(j),
            _ => number(),
        }))
        .join(",")
    }));
    let [fast, plain] = both(&rows.join("\r\n"));
    assert!(fast.len() == 120_000 && fast == plain);

    for (side, most) in [(700, 3), (3_000_000_000, 1000)] {
        let mut sums = std::collections::BTreeMap::new();
        let mut text =
            format!("%%MatrixMarket matrix coordinate integer general\n{side} {side} 200000\n");
        for _ in 0..200_000 {
            let (i, j, x) = (random.below(side), random.below(side), random.between(1, most));
            *sums.entry((i, j)).or_insert(0) += x;
            text += &format!("{} {} {x}\n", i + 1, j + 1);
        }
        let expected = Vec::from_iter(sums.into_iter().map(|((i, j), x)| (i, j, Number::from(x))));
        assert!(both(&text).iter().all(|found| *found == expected));
    }
}
