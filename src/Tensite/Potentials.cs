using Tensite.Closures;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Search.Energies;
using Tensite.Search.Priors;
using Tensite.Selection.Energies;
using Tensite.Terms.Energies;

namespace Tensite;

/// <summary>The search for an energy whose derivative is the target.</summary>
internal static class Potentials
{
    // The volume of an incompressible body is known to this share from stretches with a few digits.
    private const double SameVolume = 1e-3;

    /// <summary>The problem in which the energy is the law, its invariants are inputs, and its derivative is observed.</summary>
    public static (Problem Problem, SearchOptions Options) Restate(Problem problem, SearchOptions options)
    {
        if (options.Potential is not { } name)
        {
            return (problem, options);
        }

        Field argument = Argument(problem, options, name), target = problem.Target;
        ArgumentKind kind = KindOf(argument);
        bool isIncompressible = kind != ArgumentKind.Strain && SeesNoVolume(problem, argument);
        var kinematics = new Kinematics(
            argument, [.. problem.Inputs.Where(input => input != argument)], kind, isIncompressible, options.Symmetry);
        string? unit = target.DeclaredUnit is null ? null : (target.Dimension * argument.Dimension).ToString();
        Field energy = Field.Declared(problem.Inputs.Any(input => input.Name == "W") ? "W_" : "W", unit, rank: 0);
        Problem Restated(Problem part) => part with
        {
            Target = energy,
            Inputs = kinematics.WithInvariants(part.Inputs, part.Count),
            Observation = new GradientObservation(ObservationOf(part, kinematics), kinematics),
            Test = part.Test is null ? null : Restated(part.Test),
        };

        // An energy's coefficients are moduli, so they need no leave to have a unit.
        options = unit is null ? options : options with { CoefficientUnits = [.. options.CoefficientUnits, unit] };
        bool namesModel = ModelTemplates.IsName(options.Template);
        return (Restated(problem), namesModel ? options with { Template = null, EnergyModel = options.Template } : options);
    }

    public static SearchPlan Extend(SearchPlan plan, RegressionTask task)
    {
        if (task.All.Observation is not GradientObservation { Rule: Kinematics kinematics })
        {
            return plan;
        }

        var terms = new EnergyTerms(task, kinematics);
        IDiagnostic[] diagnostics = [new EnergyAssumptions(kinematics), new Stability(kinematics), new Identifiability(terms)];
        var writer = new EnergyWriter(task, terms);
        plan = plan with
        {
            Fitter = new EnergyFitter(plan.Fitter, terms),

            // The invariants are not free of each other, so a divisor cannot be probed as that of any other inputs can.
            Diagnostics = [.. plan.Diagnostics.Where(one => one is not VanishingDivisors), .. diagnostics],
            Annotators = [.. plan.Annotators.Where(one => one is not VanishingDivisors), writer],
            Choice = new CurveChoice(),
            Translate = writer.Translate,
        };

        // A template's unknown functions are sums of products of the invariants, which the usual stages find.
        return task.Options.Template is not null ? plan : plan with
        {
            TermSources = [products => terms.Source(products.Sample.Count)],
            Stages = [new GivenTermsStage(), new EnergyStage(terms)],
        };
    }

    private static Field Argument(Problem problem, SearchOptions options, string name)
    {
        IEnumerable<string> names = problem.Inputs.Select(input => input.Name);
        Field argument = problem.Inputs.FirstOrDefault(input => input.Name == name)
            ?? throw new InputException($"'potential' is {name}, which is not among the inputs.{Spelling.Hint(name, names)}");
        Field target = problem.Target;
        bool isSymmetric = target is { IsDeclared: true, Symbol.Symmetry: Symmetry.Symmetric };
        bool isPointwise = problem.Observation is null or PointwiseObservation && options.DerivativeOrder == 0;
        Refuse(
            argument.Rank != target.Rank || argument.Rank > 2,
            $"{name} is a {argument.Type.RankName} and {target.Name} a {target.Type.RankName}. They need one rank, of at most 2");
        Refuse(argument.Count == 1, $"{name} is a constant");
        Refuse(options.Strategy == Strategy.Paper, "the paper's strategy searches no energies. Use strategy auto");
        Refuse(options.Symmetry != default && argument.Rank == 0, $"'symmetry' needs directions, and {name} is a scalar");
        Refuse(
            options is not { Constraints: null, Measure: null, Baseline: null },
            "an energy takes no constraints, measure or baseline");
        Refuse(problem.Noise.Count > 0, "the noise of an energy's inputs is not corrected for. Take 'noise' out of [fields]");
        Refuse(!isPointwise, "the target must be known point by point");
        Refuse(
            isSymmetric && KindOf(argument) == ArgumentKind.DeformationGradient,
            $"the derivative in {name} is the nominal stress, which is not symmetric");
        return argument;
    }

    private static void Refuse(bool isWrong, string cause)
    {
        if (isWrong)
        {
            throw new InputException($"'potential' cannot be used here: {cause}.");
        }
    }

    private static ArgumentKind KindOf(Field argument)
    {
        if (argument is not { Rank: 2, Size: > 1, Dimension.IsNone: true })
        {
            return ArgumentKind.Strain;
        }

        var evaluator = new Evaluator([argument], argument.Count);
        double[] volumes = evaluator.Evaluate(argument.Symbol.Apply(Operator.Determinant))[0];
        double[] traces = evaluator.Evaluate(argument.Symbol.Apply(Operator.Trace))[0];
        bool isNamedSo = argument.Name[0] == 'F' && volumes.Average() > 0;

        // A deformation keeps a volume of the order of 1, and a strain's determinant is small and of either sign.
        if (!isNamedSo && !(volumes.All(volume => volume > 0) && traces.Average() > argument.Size / 2.0))
        {
            return ArgumentKind.Strain;
        }

        if (Array.FindIndex(volumes, volume => !(volume > 0)) is >= 0 and int point)
        {
            throw new InputException(
                $"With 'potential', the determinant of {argument.Name} must be positive, as each stretch is, and is not at "
                    + $"point {point + 1}.");
        }

        bool isDiagonal = argument.Components.Where((_, c) => c % (argument.Size + 1) != 0)
            .All(column => !column.AsSpan().ContainsAnyExcept(0));
        bool isMetric = argument.Symbol.Symmetry == Symmetry.Symmetric && !isNamedSo
            && (!isDiagonal || argument.Name[0] is 'C' or 'B' or 'b');
        return isMetric ? ArgumentKind.CauchyGreen : ArgumentKind.DeformationGradient;
    }

    private static bool SeesNoVolume(Problem problem, Field argument)
    {
        var inputs = new InputValues(problem.Inputs, problem.Count);
        return inputs.Of(argument.Symbol.Apply(Operator.Determinant))[0].All(volume => Math.Abs(volume - 1) < SameVolume)
            && problem.Observation is PartialObservation partial
            && partial.IsBlindTo(argument.Symbol.Apply(Operator.Inverse).Apply(Operator.Transpose), inputs);
    }

    private static PointwiseObservation ObservationOf(Problem problem, Kinematics kinematics)
    {
        bool isSymmetric = kinematics.Argument.Symmetry == Symmetry.Symmetric
            && problem.Target.Symbol.Symmetry == Symmetry.Symmetric;
        return (PointwiseObservation?)problem.Observation
            ?? ComponentObservation.Of(problem.Target, isSymmetric ? Symmetry.Symmetric : Symmetry.General);
    }
}
