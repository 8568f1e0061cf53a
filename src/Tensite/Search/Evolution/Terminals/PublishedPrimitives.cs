using Tensite.Expressions;
using Tensite.Search.Evolution.Genetics;
using Tensite.Terms;

namespace Tensite.Search.Evolution.Terminals;

/// <summary>The published libraries: the listed inputs and <c>I</c>, with + - · p for hosts and + - × ÷ for plasmids.</summary>
internal static class PublishedPrimitives
{
    /// <exception cref="InputException">No gene made of the listed inputs can have the target's rank or unit.</exception>
    public static PrimitiveSet Of(EvolutionTask task, EvolutionSettings settings)
    {
        int rank = task.Target.Rank;
        Ablation ablation = settings.Ablation;
        Expression[] inputs =
        [
            .. task.Inputs.Select(input => ablation.UnitCheck
                ? input
                : new Symbol(input.Name, input.Type with { Dimension = default }, input.Symmetry, input.IsNonNegative)),
        ];
        Expression[] OfRank(int wanted) => Array.FindAll(inputs, input => input.Rank == wanted);
        Expression[] scalars = OfRank(0);
        Expression[] tensors = rank switch
        {
            0 => [1],
            1 => [.. OfRank(1), .. OfRank(2)],
            _ => [.. OfRank(2), new Identity(task.Size)],
        };
        Expression[] all = [.. scalars, .. tensors];
        Check(task, ablation, all, OfRank(rank).Length + (rank == 2 ? scalars.Length : 0));

        Primitive[] arithmetic = [Primitive.Add, Primitive.Subtract, Primitive.Multiply, Primitive.Divide];
        Primitive[] numbers =
            [.. PrimitiveSet.Range(0, scalars.Length), .. settings.Constants is null ? [] : new[] { Primitive.Constant }];
        Alphabet? plasmids = numbers.Length == 0 ? null : new Alphabet(arithmetic, numbers);
        List<Primitive> functions = [Primitive.Add, Primitive.Subtract];
        if (rank == 0)
        {
            functions.Add(Primitive.Multiply);
        }
        else if (tensors.Any(tensor => tensor.Rank == 2))
        {
            functions.Add(Primitive.Dot);
        }

        if (plasmids is not null)
        {
            functions.Add(Primitive.Plasmid);
        }

        Primitive[] leaves = rank == 0 ? PrimitiveSet.Range(0, all.Length) : PrimitiveSet.Range(scalars.Length, tensors.Length);
        var hosts = new Alphabet([.. functions], leaves);
        return new PrimitiveSet(
            Array.ConvertAll(all, expression => Terminal.Of(expression, task.Evaluator)),
            ablation.Conventional ? plasmids! : hosts,
            ablation.Conventional ? null : plasmids,
            ablation.UnitCheck ? PrimitiveSet.UnitsOf(task) : [0]);
    }

    private static void Check(EvolutionTask task, Ablation ablation, Expression[] terminals, int inputsOfUse)
    {
        const string Rule = "Strategy 'paper' uses only the listed inputs and I";
        string example = task.Target.Rank switch { 0 => "tr(S) or dot(E, E)", 1 => "a gradient", _ => "outer(E, E)" };
        string mend = $"Define what is missing, such as {example}, and list it in 'inputs', or use strategy 'auto'.";
        if (inputsOfUse == 0)
        {
            throw new InputException($"{Rule}, and they cannot give a {task.Target.RankName} like the target. {mend}");
        }

        var basis = new UnitBasis();
        Array.ForEach(terminals, terminal => basis.TryAdd(terminal.Dimension));
        if (ablation.UnitCheck && task.CoefficientUnits.All(unit => basis.PowersOf(task.Target.Dimension / unit) is null))
        {
            throw new InputException(
                $"{Rule}, and no product of {string.Join(", ", terminals.Select(terminal => terminal.Text))} "
                + $"has the target's unit, {task.Target.Dimension}. {mend}");
        }

        if (terminals.Length > PrimitiveCodes.MostTerminals)
        {
            throw new InputException(
                $"Strategy 'paper' takes at most {PrimitiveCodes.MostTerminals - 1} inputs. List fewer in 'inputs'.");
        }

        if (ablation.Conventional && task.Target.Rank > 0)
        {
            throw new InputException("Conventional GEP needs a scalar target. Fit each component by itself.");
        }
    }
}
