//! Solves the program by the primal–dual hybrid gradient method of Chambolle and Pock.
//!
//! A step is two passes over the rows, and it goes on from any values and shares, such as a parent node's. The steps
//! are scaled by the rows' and vertices' sizes (Pock and Chambolle), and reflected and drawn towards their start as in
//! the restarted Halpern scheme of Lu and Yang.

use super::Relaxation;
use crate::run::Budget;

impl Relaxation {
    /// Makes so many `steps` from the present values and shares, or fewer if the budget is spent.
    pub fn descend(&mut self, steps: usize, budget: &mut Budget) {
        let (n, rows) = (self.len(), &self.rows);
        let mut counts = vec![0.0_f64; n];
        rows.iter().flatten().for_each(|&v| counts[v as usize] += 1.0);
        let value_steps = Vec::from_iter(counts.iter().map(|count| 1.0 / (self.balance * count.max(1.0))));
        let share_steps = Vec::from_iter(rows.iter().map(|row| self.balance / row.len() as f64));
        let weights = Vec::from_iter(self.weights.iter().map(|&weight| weight as f64));
        let (first_x, first_shares) = (self.x.clone(), rows.shares.clone());
        // The iterate, and `x` and `shares` one plain step on from it.
        let (mut values, mut duals, mut shares) =
            (first_x.clone(), first_shares.clone(), first_shares.clone());
        let (mut owed, mut ahead) = (weights.clone(), vec![0.0; n]);
        for (row, &share) in rows.iter().zip(&duals) {
            row.iter().for_each(|&v| owed[v as usize] -= share);
        }
        for step in 0..steps {
            let pull = 1.0 / (step + 2) as f64;
            let (x, values, ahead, owed_now) =
                (&mut self.x[..n], &mut values[..n], &mut ahead[..n], &mut owed[..n]);
            for v in 0..n {
                x[v] = (values[v] + value_steps[v] * owed_now[v]).clamp(0.0, 1.0);
                ahead[v] = 2.0 * x[v] - values[v];
                values[v] = ahead[v] + pull * (first_x[v] - ahead[v]);
            }
            owed.copy_from_slice(&weights);
            for (index, row) in rows.iter().enumerate() {
                let excess =
                    row.iter().map(|&v| ahead[v as usize]).sum::<f64>() - f64::from(rows.limits[index]);
                shares[index] = (duals[index] + share_steps[index] * excess).max(0.0);
                let reflected = 2.0 * shares[index] - duals[index];
                let dual = reflected + pull * (first_shares[index] - reflected);
                duals[index] = dual;
                if dual != 0.0 {
                    row.iter().for_each(|&v| owed[v as usize] -= dual);
                }
            }
            if !budget.charge(self.pass_work()) {
                break;
            }
        }
        // Halfway to the balance at which values and shares would have moved equally far, as in PDLP.
        let distance = |new: &[f64], old: &[f64], steps: &[f64]| {
            (0..new.len()).map(|i| (new[i] - old[i]).powi(2) / steps[i]).sum::<f64>().sqrt()
        };
        let ratio =
            distance(&shares, &first_shares, &share_steps) / distance(&self.x, &first_x, &value_steps);
        if ratio.is_normal() {
            self.balance *= ratio.sqrt().clamp(0.25, 4.0);
        }
        self.rows.shares = shares;
        budget.add(2 * self.pass_work());
    }
}
