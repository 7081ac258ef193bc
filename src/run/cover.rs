//! A cover of the weights by cliques of the conflict graph.

/// Each class has a share, and the shares of a vertex's classes add up to its weight or more. A solution meets a
/// class at most once, so it weighs no more than all the shares.
#[derive(Clone)]
pub struct Cover {
    pub classes: Vec<Vec<u32>>,
    pub shares: Vec<i128>,
}

impl Cover {
    pub fn of_partition(classes: Vec<Vec<u32>>, weights: &[i128]) -> Self {
        let heaviest = |class: &Vec<u32>| class.iter().map(|&v| weights[v as usize]).max().unwrap_or(0);
        Self { shares: classes.iter().map(heaviest).collect(), classes }
    }

    /// Rounds the shares of the `pool`'s cliques, raises them until all is covered, and lowers each as far as it goes.
    #[cfg(feature = "maxsat")]
    pub fn mended(pool: &super::Rows, weights: &[i64]) -> Self {
        let heaviest = weights.iter().copied().max().unwrap_or(0).into();
        let cliques = (0..pool.len()).filter(|&index| pool.limits[index] == 1);
        let rounded = |index: usize| {
            (pool.row(index).to_vec(), (pool.shares[index].round() as i128).clamp(0, heaviest))
        };
        // A vertex without conflicts is in no clique of the pool.
        let mut is_held = vec![false; weights.len()];
        cliques.clone().flat_map(|index| pool.row(index)).for_each(|&v| is_held[v as usize] = true);
        let alone = (0..weights.len() as u32).filter(|&v| !is_held[v as usize]).map(|v| (vec![v], 0));
        let (classes, mut shares): (Vec<Vec<u32>>, Vec<i128>) = cliques.map(rounded).chain(alone).unzip();
        let mut surplus: Vec<i128> = weights.iter().map(|&weight| -i128::from(weight)).collect();
        let add = |class: &[u32], change: i128, surplus: &mut [i128]| {
            class.iter().for_each(|&v| surplus[v as usize] += change)
        };
        classes.iter().zip(&shares).for_each(|(class, &share)| add(class, share, &mut surplus));
        // Large shares rise first and small ones fall first, which leaves few classes.
        let mut order = Vec::from_iter(0..classes.len());
        order.sort_by_key(|&index| shares[index]);
        for (index, rising) in
            order.iter().rev().map(|&index| (index, true)).chain(order.iter().map(|&index| (index, false)))
        {
            let least = classes[index].iter().map(|&v| surplus[v as usize]).min().unwrap_or(0);
            let change = if rising { (-least).max(0) } else { -least.min(shares[index]) };
            shares[index] += change;
            add(&classes[index], change, &mut surplus);
        }
        let (classes, shares) = classes
            .iter()
            .zip(shares)
            .filter(|(_, share)| *share > 0)
            .map(|(class, share)| (class.clone(), share))
            .unzip();
        Self { classes, shares }
    }

    /// The same cover, where vertex `v` has become `places[v]`.
    #[cfg(feature = "maxsat")]
    pub fn renumbered(&self, places: &[u32]) -> Self {
        let class = |class: &Vec<u32>| class.iter().map(|&v| places[v as usize]).collect();
        Self { classes: self.classes.iter().map(class).collect(), shares: self.shares.clone() }
    }

    pub fn bound(&self) -> i128 {
        self.shares.iter().sum()
    }

    /// What each class pays for each of its vertices, most first, so that every vertex gets exactly its weight.
    #[cfg(feature = "maxsat")]
    pub fn payments(&self, weights: &[i128]) -> Vec<Vec<(i128, u32)>> {
        let (mut owed, mut order) = (weights.to_vec(), Vec::from_iter(0..self.classes.len()));
        order.sort_by_key(|&index| -self.shares[index]);
        let payments = |index: usize| {
            let pay = |&v: &u32| {
                let payment = self.shares[index].min(owed[v as usize]);
                owed[v as usize] -= payment;
                (payment > 0).then_some((payment, v))
            };
            let mut payments: Vec<_> = self.classes[index].iter().filter_map(pay).collect();
            payments.sort_by_key(|&(payment, _)| -payment);
            payments
        };
        order.into_iter().map(payments).collect()
    }
}
