using Tensite.Evaluation;

namespace Tensite.Solving;

/// <summary>How far one law is changed to see the solver's response: clear of its noise, and within its linear range.</summary>
/// <param name="Gain">The norm of the change of the residuals over that of the law on the data.</param>
/// <param name="Share">A probe's size over that of the law.</param>
/// <param name="Noise">The norm of what is random or rounded in the residuals.</param>
internal sealed record ProbeScale(double Gain, double Share, double Noise)
{
    /// <summary>Null if the solver showed no response to the law.</summary>
    /// <param name="law">The law.</param>
    /// <param name="owner">Its place among the laws.</param>
    /// <param name="start">The solution of the starting laws.</param>
    /// <param name="jitter">The norm of the difference between two runs of them.</param>
    /// <param name="runner">Runs the trials.</param>
    public static ProbeScale? Find(UnknownLaw law, int owner, Solution start, double jitter, TrialRunner runner)
    {
        JointLaw own = start.Law.Of(owner);
        double size = law.Size(own);
        double amplitude =
            Tuning.Solving.FirstChange * (size > 0 ? size : law.Candidates.Select(law.Size).FirstOrDefault(double.IsNormal));
        JointLaw direction = Direction(law, own, amplitude);
        JointLaw Moved(double by) =>
            direction.Terms.Zip(direction.Coefficients)
                .Aggregate(start.Law, (sum, part) => sum.Plus(part.First, by * part.Second));
        bool IsAllowed(double by) => law.MayBeProbed(Moved(by).Of(owner), own);
        double ceiling = size > 0 ? double.MaxValue : Tuning.Solving.Diverged * start.Norm;
        Solution? Try(double by) => IsAllowed(by) ? runner.Run("scale", [Moved(by)], ceiling)[0] : null;
        double least = Math.Max(Tuning.Solving.LeastNoticed * start.Norm, Tuning.Solving.AboveNoise * jitter);
        double most = size > 0
            ? double.MaxValue
            : Math.Max(Tuning.Solving.MostNoticed * start.Norm, Tuning.Solving.AboveNoise * least);
        (double low, double high, double sign, double? gain) = (0, double.PositiveInfinity, 1, null);
        for (int run = 0; run < Tuning.Solving.ScaleRuns && direction.Terms.Length > 0 && runner.Left > 0; run++)
        {
            // A solver may fail at any change of one sign, such as a negative viscosity.
            Solution? moved = Try(sign * amplitude);
            if (moved is null)
            {
                moved = Try(-sign * amplitude);
                sign = moved is null ? sign : -sign;
            }

            double response = moved is null
                ? double.PositiveInfinity
                : Kernels.Norm(Columns.Difference(moved.Residuals, start.Residuals));
            gain = moved is not null && response > Tuning.Solving.AboveNoise * jitter ? response / amplitude : gain;
            if (response > least && response <= most)
            {
                break;
            }

            (low, high) = response > most ? (low, amplitude) : (amplitude, high);
            amplitude = low == 0 ? high / Tuning.Solving.ScaleJump
                : double.IsFinite(high) ? Math.Sqrt(low * high)
                : low * Tuning.Solving.ScaleJump;
        }

        if (gain is not { } found)
        {
            return null;
        }

        double whole = sign * Math.Max(size, start.Norm / found);
        double[] allowed = Array.FindAll(Tuning.Solving.ProbeLadder, share => IsAllowed(share * whole));
        Solution?[] solutions = runner.Run("scale", [.. allowed.Select(share => Moved(share * whole))], double.MaxValue);
        Solution?[] rungs =
            Array.ConvertAll(Tuning.Solving.ProbeLadder, share => solutions.ElementAtOrDefault(Array.IndexOf(allowed, share)));
        return FromLadder(start, rungs, Math.Abs(whole)) is { } scale
            ? scale with { Noise = Math.Max(scale.Noise, jitter) }
            : new ProbeScale(found, Tuning.Solving.ProbeLadder[^1], jitter);
    }

    /// <summary>The norm on the data that a probe adds to a law of the given norm.</summary>
    public double Amplitude(double size, Solution at) => Share * Math.Max(size, at.Norm / Gain);

    // Of norm 1 on the data: the law itself if the constraints let it grow or shrink, or else terms with signs that they allow.
    private static JointLaw Direction(UnknownLaw law, JointLaw own, double amplitude)
    {
        bool Allows(JointLaw change) => law.MayBeProbed(
            change.Terms.Zip(change.Coefficients).Aggregate(own, (whole, part) => whole.Plus(part.First, part.Second)), own);
        bool MayGrow(double share) => Allows(new JointLaw(own.Terms.Zip(Columns.Scaled(own.Coefficients, share))));
        bool canScale = law.Size(own) > 0 && (MayGrow(Tuning.Solving.FirstChange) || MayGrow(-Tuning.Solving.FirstChange));
        var sum = new JointLaw([]);
        foreach (OwnedTerm term in canScale ? [] : law.Candidates.Where(term => double.IsNormal(law.Size(term))))
        {
            double step = amplitude / law.Size(term);
            sum = new[] { step, -step }.Select(by => sum.Plus(term, by)).FirstOrDefault(Allows) ?? sum;
            if (sum.Terms.Length == Tuning.Solving.FirstTerms)
            {
                break;
            }
        }

        JointLaw chosen = sum.Terms.Length > 0 ? sum : own;
        double size = law.Size(chosen);
        return size > 0 ? new JointLaw(chosen.Terms.Zip(Columns.Scaled(chosen.Coefficients, 1 / size))) : sum;
    }

    // Between large probes the slopes differ by curvature, and between small ones by noise.
    private static ProbeScale? FromLadder(Solution start, Solution?[] rungs, double whole)
    {
        double[] shares = Tuning.Solving.ProbeLadder;
        double[] Slope(int i) => Columns.Scaled(Columns.Difference(rungs[i]!.Residuals, start.Residuals), 1 / shares[i]);
        var pairs = Enumerable.Range(0, shares.Length - 1).Where(i => rungs[i] is not null && rungs[i + 1] is not null)
            .Select(i => (Rung: i, Size: Kernels.Norm(Slope(i)), Gap: Kernels.Norm(Columns.Difference(Slope(i), Slope(i + 1)))))
            .Where(pair => pair.Size > 0).ToList();
        if (pairs.Count == 0)
        {
            return null;
        }

        (int rung, double size, double gap) = pairs.MinBy(pair => pair.Gap / pair.Size);
        double share = rung == 0 && gap > Tuning.Solving.Swamped * size ? shares[0] : Math.Sqrt(shares[rung] * shares[rung + 1]);
        return new ProbeScale(size / whole, share, pairs.Min(pair => pair.Gap * shares[pair.Rung + 1]));
    }
}
