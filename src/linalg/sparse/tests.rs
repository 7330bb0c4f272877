//! The sparse matrix and its factor, against dense ones and faer's own Cholesky.

use faer::linalg::solvers::Solve;
use faer::{Mat, Side};
use fastrand::Rng;

use super::*;
use crate::linalg::{Buffer, random_matrix};

/// A random positive definite matrix on a square lattice of blocks, sparse and dense. The left
/// half of the lattice is one part and the right half another.
fn lattice(side: usize, random: &mut Rng) -> (BlockGraph, SymmetricMatrix, Mat<f64>) {
    let mut cliques = Adjacency::default();
    let mut parts = Vec::new();
    for corner in (0..side * (side - 1)).filter(|corner| corner % side + 1 < side) {
        cliques.push([corner, corner + 1, corner + side, corner + side + 1]);
        parts.push(u32::from(corner % side >= side / 2));
    }
    // A large dense clique, as an open boundary makes.
    cliques.push(0..(5 * side).min(side * side));
    let order = ordering::elimination_order(side * side, &cliques, &parts);
    let positions = ordering::inverse(&order);
    let cliques: Adjacency =
        cliques.iter().map(|clique| clique.iter().map(|&node| positions[node as usize])).collect();
    let graph = BlockGraph::new(order.iter().map(|_| random.usize(1..6)), &cliques);

    let mut sparse = SymmetricMatrix::zeros(&graph);
    let mut dense = Mat::zeros(graph.size(), graph.size());
    for clique in cliques.iter() {
        let rows = sorted_set(clique.iter().flat_map(|&block| graph.rows(block)));
        let root = random_matrix(rows.len(), 2 * rows.len(), random);
        let block = &root * root.transpose();
        sparse.add_block(&rows, block.as_ref());
        for (j, &column) in rows.iter().enumerate() {
            for (i, &row) in rows.iter().enumerate() {
                dense[(row, column)] += block[(i, j)];
            }
        }
    }
    (graph, sparse, dense)
}

#[test]
fn products_are_those_of_the_dense_matrix() {
    let mut random = Rng::with_seed(1);
    let (_, mut sparse, dense) = lattice(7, &mut random);
    let all: Vec<usize> = (0..sparse.size()).collect();
    sparse.add_sparse(&all, 2.0, &sparse.to_full());
    let vectors = Buffer::copy_of(random_matrix(3, sparse.size(), &mut random).as_ref());
    let images = multiply(sparse.to_full().view(), &vectors);
    assert!((images.view() - 3.0 * vectors.view() * dense).norm_max() < 1e-12);
    let mut rest = images;
    sparse.subtract_product(&vectors, &mut rest);
    assert!(rest.view().norm_max() < 1e-12);
}

#[test]
fn solves_are_those_of_faers_cholesky() {
    let mut random = Rng::with_seed(2);
    for side in [2, 5, 18] {
        let (graph, sparse, dense) = lattice(side, &mut random);
        let tree = EliminationTree::new(&graph);
        let all = tree.everything();
        let loads = random_matrix(graph.size(), 5, &mut random);
        let mut found = Buffer::copy_of(loads.transpose());
        Cholesky::new(tree, &sparse, &all).unwrap().solve(&all, &all, &mut found);
        let wanted = dense.llt(Side::Lower).unwrap().solve(&loads);
        assert!((found.transpose() - &wanted).norm_max() < 1e-12 * wanted.norm_max(), "{side}");
    }
}

#[test]
fn loads_at_single_rows_and_loads_of_zero_are_solved_together() {
    let mut random = Rng::with_seed(6);
    let (graph, sparse, dense) = lattice(18, &mut random);
    let tree = EliminationTree::new(&graph);
    let all = tree.everything();
    let mut loads = Mat::zeros(graph.size(), 12);
    for load in [1, 2, 3, 5, 6, 8, 9, 10] {
        loads[(random.usize(..graph.size()), load)] = 1.0;
    }
    let mut found = Buffer::copy_of(loads.transpose());
    Cholesky::new(tree, &sparse, &all).unwrap().solve(&all, &all, &mut found);
    let wanted = dense.llt(Side::Lower).unwrap().solve(&loads);
    assert!((found.transpose() - &wanted).norm_max() < 1e-12 * wanted.norm_max());
}

#[test]
fn a_partly_kept_factor_is_right_within_its_reach() {
    let mut random = Rng::with_seed(3);
    let (graph, sparse, dense) = lattice(18, &mut random);
    let (loaded_row, wanted_row) = (3, graph.size() / 2);
    let tree = EliminationTree::new(&graph);
    let loaded = tree.reach([loaded_row]);
    let kept = tree.reach([loaded_row, wanted_row]);
    assert!(loaded.len() < kept.len() && kept.len() < graph.size());

    let mut found = Buffer::zeros(1, kept.len());
    found[(0, kept.slot(loaded_row))] = 1.0;
    Cholesky::new(tree, &sparse, &kept).unwrap().solve(&loaded, &kept, &mut found);
    let load = Mat::from_fn(graph.size(), 1, |row, _| f64::from(row == loaded_row));
    let wanted = dense.llt(Side::Lower).unwrap().solve(&load);
    for row in [loaded_row, wanted_row] {
        assert!((found[(0, kept.slot(row))] / wanted[(row, 0)] - 1.0).abs() < 1e-8);
    }
}

#[test]
fn a_signed_factor_solves_an_indefinite_system() {
    let mut random = Rng::with_seed(5);
    let (graph, mut sparse, mut dense) = lattice(12, &mut random);
    for row in (0..graph.size()).step_by(3) {
        let change = -3.0 * dense[(row, row)];
        sparse.add_block(&[row], Mat::full(1, 1, change).as_ref());
        dense[(row, row)] += change;
    }
    let tree = EliminationTree::new(&graph);
    let all = tree.everything();
    let loads = random_matrix(graph.size(), 5, &mut random);
    let mut found = Buffer::copy_of(loads.transpose());
    Cholesky::signed(tree, &sparse, &all).unwrap().solve(&all, &all, &mut found);
    assert!((dense * found.transpose() - &loads).norm_max() < 1e-10);
}

#[test]
fn an_indefinite_matrix_is_refused() {
    let (graph, mut sparse, _) = lattice(4, &mut Rng::with_seed(4));
    sparse.add_block(&[5], Mat::full(1, 1, -1e3).as_ref());
    let tree = EliminationTree::new(&graph);
    let all = tree.everything();
    assert_eq!(Cholesky::new(tree, &sparse, &all).err().unwrap().code, "singular-system");
}
