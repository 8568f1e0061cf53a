using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Constraints;

/// <summary>Finds constraints that no law can obey together, and those that much of the data breaks.</summary>
internal static class Contradictions
{
    // The way to a limit is followed this far: enough for its law to dominate, and not so far that the rest is rounding.
    private const double Depth = 1e-8;

    // A limit fixes only the leading part of a law, so it must break a requirement by a clear share to contradict it.
    private const double ClearViolation = 1e-3;

    private const int ProbesTried = 12;

    // Of a value, far apart and of both signs: where a tangent is compared with its slack.
    private static readonly double[] Multiples = [-30, -1, 0.1, 30];

    /// <exception cref="InputException">Some of the constraints contradict each other.</exception>
    public static void Refuse(ConstraintChecker checker)
    {
        for (int row = 0; row < ProbesTried && checker.Requirements.Count > 0; row++)
        {
            RefuseComparisons(checker, checker.Moderate.Rows([row, row]));
        }

        foreach (Asymptote limit in checker.Limits)
        {
            RefuseLimit(checker, limit);
        }
    }

    /// <summary>A sentence for each requirement that much of the data breaks by more than noise would.</summary>
    public static IEnumerable<string> WithData(ConstraintChecker checker, Field target, IReadOnlyList<Field> inputs, int[] rows)
    {
        Field data = target.Rows(rows);
        double[] sizes = new Evaluator([data], rows.Length).Evaluate(Magnitude.Of(checker.Target))[0];
        double typical = Columns.Quantiles(sizes, 0.5)[0];
        var values = new LawValues(
            [.. inputs.Select(input => input.Rows(rows))], data.Components, [.. sizes.Select(size => size + typical)]);
        foreach (var parts in checker.Requirements.GroupBy(requirement => requirement.Text))
        {
            double[] margins = parts.Select(part => part.Margins(values)).Aggregate((a, b) => [.. a.Zip(b, Math.Min)]);
            int broken = margins.Count(margin => margin < -Tuning.Probing.BeyondNoise / 2);
            if (broken > Tuning.Probing.MuchOfTheData * rows.Length)
            {
                int worst = Array.IndexOf(margins, margins.Min());
                double[] point =
                    [.. values.Inputs.SelectMany(input => input.Components.Select(column => column[worst % column.Length]))];
                yield return FormattableString.Invariant(
                    $"The data contradicts \"{parts.Key}\" at {100.0 * broken / rows.Length:F0}% ")
                    + FormattableString.Invariant(
                        $"of the points, most at point {rows[worst] + 1} ({checker.Domain.Describe(point)}). ")
                    + "Check the signs and factors of the constraint, and the conventions of the data.";
            }
        }
    }

    private static void RefuseComparisons(ConstraintChecker checker, Probes probe)
    {
        List<Requirement> conflicting = [.. checker.Requirements];
        if (HasValue(conflicting, checker.Target, probe))
        {
            return;
        }

        foreach (Requirement spare in checker.Requirements)
        {
            if (!HasValue([.. conflicting.Where(other => other != spare)], checker.Target, probe))
            {
                conflicting.Remove(spare);
            }
        }

        string[] texts = [.. conflicting.Select(requirement => $"\"{requirement.Text}\"").Distinct()];
        string fault = texts.Length > 1 ? "contradict each other" : "contradicts itself";
        throw new InputException(
            $"In 'holds', {string.Join(" and ", texts)} {fault}: no value of '{checker.Target.Name}' satisfies "
            + $"{(texts.Length > 1 ? "them all" : "it")} at {probe.Describe(0)}. "
            + $"Mend {(texts.Length > 1 ? "one" : "it")}, or narrow 'range'.");
    }

    // Cutting planes in the components of the law at one probe. Only cuts that hold for every value can show that there is none.
    private static bool HasValue(List<Requirement> requirements, Symbol target, Probes probe)
    {
        int size = target.Type.ComponentCount;
        double[][] identity =
            [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, size).Select(j => i == j ? 1.0 : 0).ToArray())];
        double[] value =
            [.. Enumerable.Range(0, size).Select(c => target.Rank == 2 ? 1.0 + c / target.Size + c % target.Size : 1.0 + c)];
        List<(Cut Cut, double Sign, LawValues At)> cuts = [];
        for (int round = 0; round < Tuning.Cuts.MostRounds; round++)
        {
            var at = new LawValues(probe.Inputs, [.. value.Select(x => new[] { x, x })], Columns.Filled(2, Kernels.Norm(value)));
            List<Requirement> broken = requirements.FindAll(requirement => requirement.Margins(at)[0] < -ClearViolation);
            if (broken.Count == 0)
            {
                return true;
            }

            cuts.AddRange(broken.Select(one =>
                (one.Tangents(at, probe.Points)[0], one.IsEquality && one.Slacks(at)[0] > 0 ? -1.0 : 1, at)));
            double[][] columns =
                [.. Enumerable.Range(0, size)
                    .Select(c => cuts.Select(one => one.Sign * Symmetric(one.Cut, target, c)).ToArray())];
            double[] bounds = [.. cuts.Select(one => one.Sign * one.Cut.Bound - ClearViolation * Math.Abs(one.Cut.Bound) / 10)];
            if (QuadraticProgram.Solve(identity, value, columns, bounds) is not { } nearest)
            {
                return !cuts.TrueForAll(one => IsOuterBound(one.Cut, one.Sign, one.At));
            }

            value = nearest.Values;
        }

        return true;
    }

    private static double Symmetric(Cut cut, Symbol target, int component) => target.Symmetry == Symmetry.Symmetric
        ? (cut.Normal[component] + cut.Normal[target.Type.Permuted(component, [1, 0])]) / 2
        : cut.Normal[component];

    // Whether the slack stays under its tangent along the line through zero and the point, as a concave one does.
    private static bool IsOuterBound(Cut cut, double sign, LawValues at) => Array.TrueForAll(Multiples, factor =>
    {
        LawValues moved = at with { Components = Array.ConvertAll(at.Components, column => Columns.Scaled(column, factor)) };
        double tangent = Kernels.Dot(cut.Normal, Array.ConvertAll(moved.Components, column => column[0])) - cut.Bound;
        double slack = cut.Requirement.Slacks(moved)[0] / cut.Requirement.Sizes(at)[0];
        return sign * (tangent - slack) >= -ClearViolation * (Math.Abs(tangent) + 1);
    });

    private static void RefuseLimit(ConstraintChecker checker, Asymptote limit)
    {
        string Named(Asymptote one) => $"\"{one.Limit.Law}\"{one.Limit.ToString()[one.Limit.Law.Length..]}";
        bool IsRival(Asymptote other) =>
            other != limit && (other.Limit.Input, other.Limit.To) == (limit.Limit.Input, limit.Limit.To);
        if (limit.Law is not { } law)
        {
            return;
        }

        if (limit.Start.FirstSingular(law) is >= 0 and int singular)
        {
            throw new InputException($"In 'limits', {Named(limit)} has no value near {limit.Start.Describe(singular)}.");
        }

        if (checker.Limits.FirstOrDefault(other => IsRival(other) && !other.Follow(law).IsReached) is { } rival)
        {
            throw new InputException($"In 'limits', {Named(limit)} and {Named(rival)} contradict each other. Keep one.");
        }

        Probes near = limit.At(Depth);
        foreach (Requirement requirement in checker.Requirements)
        {
            double[] margins = requirement.Margins(LawValues.Of(law, near));
            int worst = Array.IndexOf(margins, margins.Min());
            bool isAlwaysBroken = requirement.Margins(LawValues.Of(law, limit.Start)).Max() < -ClearViolation;
            if (margins[worst] < -ClearViolation && (isAlwaysBroken || IsInRange(checker, limit)))
            {
                throw new InputException(
                    $"In 'limits', {Named(limit)} and \"{requirement.Text}\" in 'holds' contradict each other: the limit's law "
                    + $"breaks it at {near.Describe(worst)}. Mend one.");
            }
        }
    }

    // Outside the range nothing need hold.
    private static bool IsInRange(ConstraintChecker checker, Asymptote limit) =>
        checker.Domain.Kinds.First(kind => kind.Field.Name == limit.Limit.Input).Extent is var extent
        && limit.To >= extent.Low && limit.To <= extent.High;
}
