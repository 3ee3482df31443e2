//! What every library crate does alike: printing, serializing, and keeping to a memory limit.

use matrix_kit::{Control, Error, Result};
use ndarray::{Array2, array};
use serde::Serialize;
use serde_json::{Value, json};

#[test]
fn verdicts_print_as_sentences() {
    let (bad, good) = (array![[1, 2], [3, 4]], array![[2, 1], [1, 2]]);
    let printed = [
        tn_cauchon::check(&bad).unwrap().to_string(),
        tn_neville::check(&good).unwrap().to_string(),
        pmap::check(&bad).unwrap().to_string(),
        pmap::same_minors(&bad, &good).unwrap().to_string(),
        bigraph_inflation::analyse(&good).unwrap().to_string(),
        bigraph_inflation::gaussian_test(&array![[1, 3], [3, 9]]).unwrap().to_string(),
    ];
    let expected = [
        "no: the minor in rows [0, 1] and columns [0, 1] is -2",
        "yes, proved by Neville elimination in exact arithmetic",
        "no: the principal minor on [0, 1] is -2",
        "no: the principal minors on [0] are 1 and 2",
        "positive, of Dynkin type A2",
        "nonnegative, and zero on [3, -1]",
    ];
    assert_eq!(printed, expected);
}

fn value(result: Result<impl Serialize>) -> Value {
    serde_json::to_value(result.unwrap()).unwrap()
}

#[test]
fn results_serialize_with_exact_numbers_as_strings() {
    let (bad, good) = (array![[1, 2], [3, 4]], array![[2, 1], [1, 2]]);
    let witness = json!({ "rows": [0, 1], "cols": [0, 1], "value": "-2" });
    assert_eq!(value(tn_cauchon::check(&bad))["witness"], witness);
    assert_eq!(value(tn_lu::lu(&bad)), json!({ "result": null, "witness": witness }));
    assert_eq!(value(tn_lu::lu(&good))["result"]["u"], json!([["2", "1"], ["0", "3/2"]]));
    assert_eq!(value(pmap::minors(&bad))["values"], json!(["1", "4", "-2"]));
    assert_eq!(value(bigraph_inflation::analyse(&good))["dynkin_type"], "A2");
    let vectors = perron_scanbas::analyse(&good).unwrap().eigenvectors();
    assert_eq!(value(vectors)[0]["exact"], json!(["1/2", "1/2"]));
}

#[test]
fn every_function_with_a_control_keeps_to_its_memory_limit() {
    let control = &Control::new().with_memory_limit(200);
    let a = &Array2::from_shape_fn((12, 12), |(i, j)| [2, 1].get(i.abs_diff(j)).map_or(0, |&x| x));
    let doubles = &a.mapv(f64::from);
    let tn = &tn_core::Options::new().with_control(control.clone());
    let table = &pmap::TableOptions::new().with_control(control.clone());
    let check = &pmap::CheckOptions::new().with_control(control.clone());
    let solve = &pmap::SolveOptions::new().with_control(control.clone());
    let form = &bigraph_inflation::Options::new().with_control(control.clone());
    let perron = &perron_scanbas::Options::new().with_control(control.clone());
    let accurate = &tn_accurate::Options::new().with_control(control.clone());
    let polynomials = &a.map(|&x| tn_polynomial::Polynomial::from_coefficients(&[x]).unwrap());
    let coefficientwise = &tn_polynomial::Options::new().with_control(control.clone());
    let factors = tn_accurate::factors(a).unwrap().ok().unwrap();

    let mut ignoring = Vec::new();
    macro_rules! refused {
        ($($call:expr;)*) => {$(
            if !matches!($call, Err(Error::TooLarge { .. })) {
                ignoring.push(stringify!($call));
            }
        )*};
    }
    refused! {
        matrix_kit::determinant_with(a, control);
        matrix_kit::inverse_with(a, control);
        matrix_kit::null_space_with(a, control);
        matrix_kit::rank_with(a, control);
        matrix_kit::solve_with(a, a, control);
        tn_core::check_all_minors_with(a, tn);
        tn_cauchon::check_with(a, tn);
        tn_cauchon::lacunary::check_with(a, tn);
        tn_cauchon::classify_with(a, control);
        tn_cauchon::cell_with(a, control);
        tn_cauchon::nearby_tp_with(a, &1, control);
        tn_cauchon::reduce_with(a, control);
        tn_cauchon::restore_with(a, control);
        tn_cauchon::bidiagonal_table_with(a, control);
        tn_neville::check_with(a, tn);
        tn_neville::bidiagonal_with(a, control);
        tn_neville::eliminate_with(a, control);
        tn_neville::eliminate_completely_with(a, control);
        tn_cauchon::check_sparse((12, 12), [(0, 0, 1)], tn);
        tn_cauchon::is_robust(a, 0.1, tn);
        tn_sequence::check_hankel_with(&[1; 12], tn);
        tn_sequence::check_toeplitz_with(&[1; 12], tn);
        tn_sequence::moments_with(&[1; 12], control);
        tn_sequence::polya_with(&[1; 12], control);
        tn_sequence::s_fraction_with(&[1; 12], control);
        tn_polynomial::check_with(polynomials, coefficientwise);
        tn_polynomial::check_hankel_with(&polynomials.diag().to_vec(), coefficientwise);
        tn_lu::lu_with(a, control);
        tn_lu::modified_neville_with(a, control);
        tn_accurate::factors_with(a, control);
        tn_accurate::Matrix::new(a).unwrap().eigenvalues_with(accurate);
        tn_accurate::Matrix::new(a).unwrap().singular_values_with(accurate);
        tn_accurate::Matrix::vandermonde(&[-1, 2, 3], 3).unwrap().inverse_with(accurate);
        tn_accurate::Matrix::vandermonde(&[1; 12], 3).unwrap().solve_with(a, accurate);
        factors.eigenvalues_with(control);
        factors.singular_values_with(control);
        factors.product_with(&factors, control);
        factors.inverse_with(control);
        factors.solve_with(&[1; 12], control);
        factors.solve_columns_with(a, control);
        pmap::minors_with(a, table);
        pmap::summary_with(a, control);
        pmap::check_with(a, check);
        pmap::screen_with(a, check);
        pmap::same_minors_with(a, a, control);
        pmap::solve_with(&pmap::minors(a).unwrap(), solve);
        pmap::float::minors_with(doubles, table);
        pmap::float::log_minors_with(doubles, table);
        pmap::float::summary_with(doubles, control);
        pmap::float::solve_with(&pmap::float::minors(doubles).unwrap(), solve);
        bigraph_inflation::analyse_with(a, form).and_then(|analysis| analysis.basis());
        bigraph_inflation::Workspace::new().classify_with(&(a * 3), control);
        bigraph_inflation::classify_all_with(&(a * 3).insert_axis(ndarray::Axis(0)), control).remove(0);
        bigraph_inflation::coxeter_with(a, form);
        bigraph_inflation::gaussian_test_with(a, control);
        perron_scanbas::analyse_with(a, perron);
        psd_cholesky::analyse_with(a, &psd_cholesky::Options::new().with_certificate(true).with_control(control.clone()));
        psd_nearest::repair_with(a, &psd_nearest::Options::new().with_control(control.clone()));
        psd_nearest::dependencies_with(a, &psd_nearest::DependencyOptions::new().with_control(control.clone()));
        tits_form::analyse_with(a, &tits_form::Options::new().with_control(control.clone()));
        tn_positroid::check_with(a, control);
        m_matrix::analyse_with(a, &m_matrix::Options::new().with_control(control.clone()));
        markov_gth::analyse_with(a, &markov_gth::Options::new().with_control(control.clone()));
    }
    assert!(ignoring.is_empty(), "{ignoring:#?}");
}
