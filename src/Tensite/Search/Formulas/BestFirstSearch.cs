using Tensite.Execution;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>A fitted formula, and whether its neighbours have been tried.</summary>
internal sealed class Node(FormulaFit fit)
{
    public Product Formula { get; } = fit.Formula;

    public double LogError { get; } = fit.LogError;

    public bool IsExact { get; } = fit.IsExact;

    public FormulaSize Size { get; } = FormulaSize.Of(fit.Formula);

    public bool IsSimplified { get; set; }

    public FactorLibrary? ExpandedWith { get; set; }

    /// <summary>Steers the search, at a price of one constant in the logarithm of the sum of squares.</summary>
    public double Rating(double price) => LogError + price * Size.Weight;
}

/// <summary>Keeps the best fit of each form under one loss, and tries the neighbours of the most promising.</summary>
internal sealed class BestFirstSearch(Loss loss, ComplexityPenalty penalty, RunContext context)
{
    private readonly Dictionary<long, Node> _nodes = [];
    private readonly HashSet<long> _polished = [];
    private readonly SumSearch _sums = new(loss, penalty, context);
    private readonly int[] _turns = new int[Tuning.Formulas.MostUnknowns + 1];

    public Loss Loss => loss;

    public IEnumerable<Node> Nodes => _nodes.Values;

    /// <summary>The one that pays best for its complexity.</summary>
    public Node? Best { get; private set; }

    /// <summary>How many formulas have been expanded since the best last improved by more than a little.</summary>
    public int Idle { get; private set; }

    public int Steps => _turns.Sum();

    /// <summary>The negative log-likelihood and the price of complexity.</summary>
    public double Score(Node node) => loss.Points.Count / 2.0 * node.LogError + penalty.Of(node.Size.Unknowns, node.Size.Symbols);

    /// <summary>The best, and the best at each higher price of complexity.</summary>
    public IEnumerable<Node> Leaders() => Tuning.Formulas.Prices
        .Select(price => Nodes.MinBy(node => node.Rating(price))).Prepend(Best).OfType<Node>().Distinct();

    /// <summary>Fits all these in full.</summary>
    public void Add(IEnumerable<Product> formulas) =>
        Polish([.. formulas.Select(formula => new FormulaFit(loss, NormalForm.Of(formula)))]);

    public void Add(FormulaFit fit)
    {
        var node = new Node(fit);
        if (double.IsFinite(node.LogError) && Improves(node) && FormulaSize.IsPlausible(node.Formula))
        {
            _nodes[node.Size.Key] = node;
            double gain = Best is null ? double.PositiveInfinity : Score(Best) - Score(node);
            Best = gain > 0 ? node : Best;
            Idle = gain > penalty.PerUnknown ? 0 : Idle;
        }
    }

    /// <summary>
    /// Expands one formula, and tells whether there was one. On exact data every further constant improves the fit, so
    /// formulas compete only with those of their own size, and small sizes get the most turns.
    /// </summary>
    public bool Step(FactorLibrary library)
    {
        int largest = Best is { IsExact: true } ? Best.Size.Unknowns - 1 : int.MaxValue;
        Node? next = Nodes
            .Where(node => node.ExpandedWith != library && node.Size.Unknowns <= Math.Min(largest, Tuning.Formulas.MostUnknowns))
            .GroupBy(node => node.Size.Unknowns)
            .Select(like => like.MinBy(node => node.Rating(Tuning.Formulas.Price))!)
            .MinBy(Wait);
        if (next is not null)
        {
            _turns[next.Size.Unknowns]++;
            Expand(next, library);
        }

        return next is not null;
    }

    public void Expand(Node node, FactorLibrary library)
    {
        (node.ExpandedWith, Idle) = (library, Idle + 1);
        var fit = new FormulaFit(loss, node.Formula);
        Polish(Finalists(Try(Neighbours(fit, library), onlyNew: true)));
        Prune(fit, library);

        // A right form often arrives with a spare part, or with a roundabout one.
        while (Best is { IsSimplified: false } best && !context.MustStop)
        {
            (best.IsSimplified, fit) = (true, new FormulaFit(loss, best.Formula));
            Prune(fit, library);
            if (Best == best && best.Size.Unknowns > Tuning.Formulas.MostPlainUnknowns)
            {
                fit.Slopes();
                Polish(Finalists(Try([.. LookAlikes.Of(fit, library), .. Sums(fit, library)], onlyNew: false)));
            }
        }
    }

    private static FormulaFit[] Finalists(FormulaFit[] trials)
    {
        var rated = trials.Select(trial => (Fit: trial, Node: new Node(trial))).ToList();
        IEnumerable<FormulaFit> At(double price) =>
            rated.OrderBy(trial => trial.Node.Rating(price)).Take(Tuning.Formulas.Finalists).Select(trial => trial.Fit);
        return [.. At(Tuning.Formulas.Prices[0]).Union(At(Tuning.Formulas.Prices[^1]))];
    }

    private IEnumerable<Product> Neighbours(FormulaFit fit, FactorLibrary library)
    {
        var growth = new Growth(fit, library);
        bool seeksProduct = fit.Formula is { Factors: [], FreeExponents: not null };

        // These only read the fit. The other moves may write to it, and so come afterwards.
        Func<IEnumerable<Product>>[] moves =
        [
            () => Suggestion.Best(growth.Factors(context), Tuning.Formulas.FactorsProposed),
            () => Suggestion.Best(growth.Terms(context), Tuning.Formulas.TermsProposed),
            () => context.Map(fit.Formula.Factors, factor => Exchanges(fit.Formula, factor, library)).SelectMany(some => some),
            () => Sums(fit, library),
        ];
        Product[][] found = context.Map(moves, move => move().ToArray());
        return
        [
            .. found[..^1].SelectMany(some => some),
            .. Rewrites.Others(fit, library),
            .. seeksProduct ? ProductSearch.Of(fit, library, penalty, context) : [],
            .. LookAlikes.Of(fit, library),
            .. found[^1],
        ];
    }

    private IEnumerable<Product> Sums(FormulaFit fit, FactorLibrary library) =>
        context.Map([.. _sums.Searches(fit, library)], search => search()).SelectMany(some => some);

    // Another bracket in place of one of the leading ones.
    private Product[] Exchanges(Product formula, Bracket factor, FactorLibrary library)
    {
        FormulaFit without =
            new FormulaFit(loss, Levelling.Of(loss, formula.Without(factor))).Improve(Tuning.Formulas.TrialSteps);
        List<Suggestion> suggestions =
            double.IsFinite(without.SumOfSquares) ? new Growth(without, library).Factors(context, leadingOnly: true) : [];
        return [.. Suggestion.Best(suggestions, Tuning.Formulas.ExchangesProposed)];
    }

    // A formula waits longer the more turns its size has had, and the less it gains over all smaller ones.
    private double Wait(Node node)
    {
        int size = node.Size.Unknowns;
        double smaller =
            Nodes.Where(other => other.Size.Unknowns < size).Select(other => other.LogError).DefaultIfEmpty(node.LogError).Min();
        double lead = Math.Clamp((smaller - node.LogError) / Tuning.Formulas.ClearLead, -1, 1);
        return Math.Log(1 + _turns[size]) + Tuning.Formulas.WaitPerUnknown * size - lead;
    }

    // A few steps of the fit for each form.
    private FormulaFit[] Try(IEnumerable<Product> formulas, bool onlyNew)
    {
        FormulaFit? Tried(Product form) =>
            FormulaSize.IsPlausible(form) && !(onlyNew && _polished.Contains(FormulaSize.Of(form).Key))
                ? new FormulaFit(loss, form).Improve(Tuning.Formulas.TrialSteps)
                : null;

        FormulaFit?[] trials = context.Map([.. formulas], formula => Tried(NormalForm.Of(formula)));
        return [.. trials.OfType<FormulaFit>().Where(trial => double.IsFinite(trial.SumOfSquares))
            .OrderBy(trial => trial.LogError).DistinctBy(trial => FormulaSize.Of(trial.Formula).Key)];
    }

    private void Prune(FormulaFit fit, FactorLibrary library)
    {
        IEnumerable<FormulaFit> best = Try(Rewrites.Simpler(fit, library), onlyNew: false).Take(Tuning.Formulas.PrunedFinalists);
        Polish([.. best.Where(trial => Improves(new Node(trial)))]);
    }

    private bool Improves(Node node) =>
        !_nodes.TryGetValue(node.Size.Key, out Node? known) || node.LogError < known.LogError - Tuning.Formulas.LeastGain;

    private void Polish(FormulaFit[] fits)
    {
        _polished.UnionWith(fits.Select(fit => FormulaSize.Of(fit.Formula).Key));
        foreach (FormulaFit fit in context.Map(fits, Polishing.Of).SelectMany(polished => polished))
        {
            Add(fit);
        }
    }
}
