//! The program projected onto the plane zᵀx = 1, where it is a trust-region problem: maximise
//! x̂ᵀÂx̂ + 2b̂ᵀx̂ subject to ‖x̂‖ ≤ r̂.

use ndarray::Array2;

use super::Program;

impl Program {
    /// (25): x⁰, the point of the plane that is nearest to the origin.
    pub fn centre(&self) -> Vec<f64> {
        self.z.iter().map(|z| z / self.total).collect()
    }

    /// (28): the upper triangle of Â = P·A⁽ʷ⁾·P. The rest stays zero, and takes no memory until it is written.
    pub fn projected_matrix(&self) -> Array2<f64> {
        let (n, centre, degrees) = (self.len(), self.centre(), &self.degrees);
        let mut matrix = Array2::zeros((n, n));
        for (i, mut row) in matrix.rows_mut().into_iter().enumerate() {
            let along_centre = centre[i] * self.degree_sum - degrees[i];
            for j in i..n {
                row[j] = self.entry(i, j) + centre[j] * along_centre - centre[i] * degrees[j];
            }
        }
        matrix
    }

    /// (29): b̂ = P·A⁽ʷ⁾·x⁰.
    pub fn linear_term(&self) -> Vec<f64> {
        let mean = self.degree_sum / self.total;
        self.z.iter().zip(&self.degrees).map(|(z, degree)| (degree - z * mean) / self.total).collect()
    }

    /// (32): r̂² of the cliques that are one lightest vertex heavier than `weight`. It may be 0 or less.
    pub fn squared_radius(&self, weight: i64) -> f64 {
        1.0 / (weight as f64 / self.scale + self.w_min) - 1.0 / self.total
    }
}
