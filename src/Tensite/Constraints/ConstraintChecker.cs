using Tensite.Expressions;

namespace Tensite.Constraints;

/// <summary>
/// Tries laws against the user's constraints, on made-up inputs. It needs no values of the target, and of the inputs only their
/// kinds and ranges. Laws are expressions without units or unknowns. Safe to share between threads.
/// </summary>
internal sealed class ConstraintChecker
{
    /// <summary>What the demand that a law has a value everywhere is called in results.</summary>
    public const string Finite = "finite";

    private readonly long _seed;
    private readonly Lazy<Probes> _thorough, _reported;

    /// <param name="constraints">As the user gave them.</param>
    /// <param name="target">Gives the law's name, rank, unit and symmetry.</param>
    /// <param name="inputs">Give the kinds of the inputs, and the ranges that the user did not.</param>
    /// <param name="options">The seed, and whether numbers may carry units.</param>
    /// <exception cref="InputException">A constraint is not valid.</exception>
    public ConstraintChecker(ConstraintSet constraints, Field target, IReadOnlyList<Field> inputs, SearchOptions options)
    {
        var parser = new ConstraintParser(target, inputs, checksUnits: options.CoefficientUnits.Count == 0);
        (_seed, Target, Domain) = (options.Seed, parser.Target, new InputDomain(inputs, constraints.Ranges));
        Requirements = [.. constraints.Holds.Distinct().SelectMany(parser.Holds)];
        Quick = Domain.Draw(Tuning.Probing.Quick, Stream(0));
        Moderate = Domain.DrawModerate(Tuning.Probing.Moderate, Stream(1));
        _thorough = new(() => Domain.Draw(Tuning.Probing.Thorough, Stream(2)));
        _reported = new(() => Domain.Draw(Tuning.Probing.Reported, Stream(3)));
        Limits = [.. constraints.Limits.Distinct().Select(
            limit => new Asymptote(limit, Destination(limit, inputs), parser.Law("limits", limit.Law), Domain, Moderate))];
    }

    public Symbol Target { get; }

    public InputDomain Domain { get; }

    public IReadOnlyList<Requirement> Requirements { get; }

    public IReadOnlyList<Asymptote> Limits { get; }

    /// <summary>The probes that every law meets.</summary>
    public Probes Quick { get; }

    /// <summary>A few probes at which no input is zero or extreme.</summary>
    public Probes Moderate { get; }

    public IEnumerable<Requirement> Equalities => Requirements.Where(requirement => requirement.IsEquality);

    /// <summary>Whether the law obeys everything, at many probes and at the worst inputs that a search from them finds.</summary>
    public bool Obeys(Expression law) => Inspect(law, thoroughly: true).IsMet;

    /// <summary>Looks for inputs at which the law fails. A thorough look goes on only if the quick one finds nothing.</summary>
    public Inspection Inspect(Expression law, bool thoroughly)
    {
        Inspection quick = Inspect(law, Quick, Tuning.Probing.QuickClimbers, Tuning.Probing.QuickClimbs);
        quick = quick with { MeetsEqualities = quick.MeetsEqualities && Limits.All(limit => limit.Follow(law).IsReached) };
        return thoroughly && quick.IsMet ? Inspect(law, _thorough.Value, Tuning.Probing.Climbers, Tuning.Probing.Climbs) : quick;
    }

    /// <summary>How the law stands to each constraint: first that it is finite, then the comparisons, then the limits.</summary>
    /// <param name="law">The law.</param>
    /// <param name="probes">By default, many that <see cref="Inspect(Expression, bool)"/> never uses.</param>
    public List<ConstraintCheck> Check(Expression law, Probes? probes = null)
    {
        probes ??= _reported.Value;
        var values = LawValues.Of(law, probes);
        int singular = probes.FirstSingular(law, values.Components);
        var finite = new ConstraintCheck(
            Finite, singular < 0)
        { Probes = probes.Count, Where = singular < 0 ? null : probes.Describe(singular) };
        IEnumerable<ConstraintCheck> holds = Requirements.Select(requirement => Check(requirement, values, probes))
            .GroupBy(check => check.Constraint, (_, parts) => parts.MinBy(part => (part.IsMet, part.Margin))!);
        return [finite, .. holds, .. Limits.Select(limit => Check(limit, law))];
    }

    /// <summary>The tangents of a requirement at some points, for the values that a law has there.</summary>
    public Cut[] Tangents(Requirement requirement, Expression law, IReadOnlyList<double[]> points) =>
        points.Count == 0 ? [] : requirement.Tangents(LawValues.Of(law, Domain.Of(points)), points);

    private static double Destination(Limit limit, IReadOnlyList<Field> inputs)
    {
        Field input = InputDomain.Find(inputs, limit.Input, "limits");
        bool isPossible = input.Rank == 0 ? !double.IsNaN(limit.To) : limit.To is 0 or double.PositiveInfinity;
        return isPossible
            ? input.DeclaredUnit?.ToSI(limit.To) ?? limit.To
            : throw new InputException(
                $"In 'limits', \"{limit.Law}\": the {input.Type.RankName} '{input.Name}' can go only to 0 or inf.");
    }

    // Where the law has no value, that is the one fault to report.
    private static ConstraintCheck Check(Requirement requirement, LawValues values, Probes probes)
    {
        double[] margins = requirement.Margins(values);
        int worst = Enumerable.Range(0, margins.Length)
            .MinBy(p => double.IsFinite(values.Sizes[p]) ? margins[p] : double.MaxValue);
        bool isMet = requirement.IsMetBy(margins[worst]);
        return new ConstraintCheck(requirement.Text, isMet)
        {
            Probes = probes.Count,
            Margin = margins[worst],
            Where = isMet && requirement.IsEquality ? null : probes.Describe(worst),
        };
    }

    private static ConstraintCheck Check(Asymptote limit, Expression law)
    {
        Approach approach = limit.Follow(law);
        return new ConstraintCheck(limit.Limit.ToString(), approach.IsReached)
        {
            Probes = limit.Start.Count,
            Margin = -approach.Distance,
            Where = approach.IsReached ? null : approach.Probes.Describe(approach.Worst),
        };
    }

    private static int[] Lowest(double[] margins, int count) =>
        [.. Enumerable.Range(0, margins.Length).OrderBy(p => margins[p]).Take(count)];

    private RandomStream Stream(int purpose) => RandomStream.For(_seed, -18, purpose);

    private Inspection Inspect(Expression law, Probes probes, int climbers, int climbs)
    {
        var values = LawValues.Of(law, probes);
        if (probes.FirstSingular(law, values.Components) >= 0)
        {
            return new Inspection(IsFinite: false, MeetsEqualities: false, [], 1);
        }

        (bool meetsEqualities, double violation, List<Cut> cuts) = (true, 0, []);
        foreach (Requirement requirement in Requirements)
        {
            (Probes tried, double[] margins) = (probes, requirement.Margins(values));
            if (requirement.IsEquality)
            {
                meetsEqualities &= requirement.IsMetBy(margins.Min());
                continue;
            }

            // A margin of 1 means that nothing in the slack cancels anywhere, so there is no slope to climb.
            if (cuts.Count == 0 && requirement.IsMetBy(margins.Min()) && margins.Min() < 1 - 1e-9)
            {
                (tried, margins) =
                    Climb(requirement, law, [.. Lowest(margins, climbers).Select(p => probes.Coordinates[p])], climbs);
            }

            IEnumerable<int> broken = Lowest(margins, Tuning.Cuts.PerRound).Where(p => !requirement.IsMetBy(margins[p]));
            cuts.AddRange(Tangents(requirement, law, [.. broken.Select(p => tried.Points[p])]));
            violation = Math.Max(violation, -margins.Min());
        }

        return new Inspection(IsFinite: true, meetsEqualities, cuts, violation);
    }

    // Each climber moves to the worst of its random neighbours, in ever smaller steps.
    private (Probes Probes, double[] Margins) Climb(Requirement requirement, Expression law, double[][] climbers, int climbs)
    {
        const int Offspring = Tuning.Probing.Offspring;
        RandomStream random = Stream(4);
        double[] lowest = [];
        for (int round = 0; round < climbs; round++)
        {
            double shrinking = Math.Pow(Tuning.Probing.LastStep / Tuning.Probing.FirstStep, round / (climbs - 1.0));
            double Near(double place) =>
                Math.Clamp(place + 2 * Tuning.Probing.FirstStep * shrinking * (2 * random.NextDouble() - 1), 0, 1);
            double[][] neighbours = [.. climbers.SelectMany(
                climber => Enumerable.Range(1, Offspring - 1).Select(_ => Array.ConvertAll(climber, Near)).Prepend(climber))];
            double[][] margins = [.. requirement.Margins(LawValues.Of(law, Domain.At(neighbours))).Chunk(Offspring)];
            lowest = Array.ConvertAll(margins, Enumerable.Min);
            climbers = [.. margins.Select((family, i) => neighbours[i * Offspring + Array.IndexOf(family, lowest[i])])];
        }

        return (Domain.At(climbers), lowest);
    }
}

/// <summary>What was found against a law.</summary>
/// <param name="IsFinite">Whether it has a value everywhere. Nothing else is looked at if it has not.</param>
/// <param name="MeetsEqualities">Whether the equalities hold and the limits are reached.</param>
/// <param name="Cuts">The inequalities, made linear where they are broken most.</param>
/// <param name="Violation">By how much, as a share of the size of their parts.</param>
internal sealed record Inspection(bool IsFinite, bool MeetsEqualities, IReadOnlyList<Cut> Cuts, double Violation)
{
    public bool IsMet => IsFinite && MeetsEqualities && Cuts.Count == 0;
}
