using Tensite.Expressions;
using Tensite.Search.Evolution.Genetics;
using Tensite.Terms;

namespace Tensite.Search.Evolution.Terminals;

/// <summary>The published libraries: the listed inputs and <c>I</c>, with + - · p for hosts and + - × ÷ for plasmids.</summary>
internal static class PaperLibrary
{
    /// <exception cref="InputException">No gene made of the listed inputs can have the target's rank or unit.</exception>
    public static Library Of(EvolutionTask task, Settings settings)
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

        Element[] arithmetic = [Element.Add, Element.Subtract, Element.Multiply, Element.Divide];
        Element[] numbers =
            [.. Library.Range(0, scalars.Length), .. settings.Constants is null ? [] : new[] { Element.Constant }];
        Alphabet? plasmids = numbers.Length == 0 ? null : new Alphabet(arithmetic, numbers);
        Element[] functions =
        [
            Element.Add,
            Element.Subtract,
            .. rank == 0 ? [Element.Multiply] : tensors.Any(tensor => tensor.Rank == 2) ? new[] { Element.Dot } : [],
            .. plasmids is null ? [] : new[] { Element.Plasmid },
        ];
        Element[] leaves = rank == 0 ? Library.Range(0, all.Length) : Library.Range(scalars.Length, tensors.Length);
        var hosts = new Alphabet(functions, leaves);
        return new Library(
            Array.ConvertAll(all, expression => Terminal.Of(expression, task.Evaluator)),
            ablation.Conventional ? plasmids! : hosts,
            ablation.Conventional ? null : plasmids,
            ablation.UnitCheck ? Library.UnitsOf(task) : [0]);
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

        if (terminals.Length > Elements.MostTerminals)
        {
            throw new InputException(
                $"Strategy 'paper' takes at most {Elements.MostTerminals - 1} inputs. List fewer in 'inputs'.");
        }

        if (ablation.Conventional && task.Target.Rank > 0)
        {
            throw new InputException("Conventional GEP needs a scalar target. Fit each component by itself.");
        }
    }
}
