using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Units;

namespace Tensite.Terms;

/// <summary>A product of inputs, with its unit and its number of symbols.</summary>
internal sealed record Word(Expression Expression, Dimension Dimension)
{
    public int Cost { get; init; } = Complexity.Of(Expression);
}

/// <summary>What terms are made of: structures of the target's rank, and scalars. It grows one degree at a time.</summary>
internal sealed class Vocabulary
{
    private readonly RegressionTask _task;
    private readonly Sample _sample;
    private readonly bool _buildsStructures;
    private readonly List<Word> _links = [];
    private readonly List<Word> _vectors = [];
    private readonly List<List<Word>> _chains = [];
    private readonly List<List<Word>> _rays = [[]];
    private readonly HashSet<string> _known = [];
    private readonly List<Word> _structures = [];
    private readonly List<Atom> _atoms = [];
    private bool _complete;

    /// <param name="task">The inputs.</param>
    /// <param name="sample">Shows which products vanish, and which scalars keep their sign.</param>
    /// <param name="structures">A template's structures, in place of all possible ones.</param>
    public Vocabulary(RegressionTask task, Sample sample, IReadOnlyList<Word>? structures = null)
    {
        (_task, _sample, _buildsStructures) = (task, sample, structures is null);
        _structures.AddRange(structures ?? []);
        _chains.Add([new Word(new Identity(task.Size), Dimension.None)]);
        if (_buildsStructures && task.Problem.Target.Rank != 1)
        {
            AddStructure(task.Problem.Target.Rank == 0 ? new Word(1, Dimension.None) : _chains[0][0]);
        }

        foreach (Field input in task.Problem.Inputs)
        {
            AddInput(new Word(task.Scope.Names[input.Name], input.Dimension));
        }

        foreach ((Word a, Word b) in _vectors.SelectMany((a, i) => _vectors.Skip(i + 1).Select(b => (a, b)))
            .Where(_ => task.Size > 1).ToList())
        {
            Word cross = Join(Operator.Cross, a, b);
            if (task.Size == 2)
            {
                AddAtom(cross);
            }
            else if (!Vanishes(cross.Expression))
            {
                _vectors.Add(cross);
            }
        }
    }

    public IReadOnlyList<Word> Structures => _structures;

    public IReadOnlyList<Atom> Atoms => _atoms;

    /// <summary>Makes sure of all products of up to so many inputs.</summary>
    public void Grow(int degree)
    {
        while (!_complete && _chains.Count <= Math.Min(degree, Tuning.Listing.HighestDegree))
        {
            int d = _chains.Count;
            IEnumerable<Word> Extended(List<List<Word>> shorter) => _links.Where(link => link.Cost <= d)
                .SelectMany(link =>
                    shorter[d - link.Cost].Select(rest => rest.Expression is Identity ? link : Join(Operator.Dot, link, rest)));
            IEnumerable<Word> Pairs(Operator op) => Enumerable.Range(1, d - 1)
                .SelectMany(left => _rays[left].SelectMany(a => _rays[d - left].Select(b => Join(op, a, b))));

            int most = d > 2 ? Tuning.Listing.MostProducts : int.MaxValue - 1;
            List<Word> chains = [.. Extended(_chains).Take(most + 1)];
            List<Word> rays = [.. _vectors.Where(vector => vector.Cost == d).Concat(Extended(_rays)).Take(most + 1)];
            List<Word> dyads = [.. Pairs(Operator.Outer).Take(most + 1)];
            _complete = chains.Count + rays.Count + dyads.Count > most;
            if (!_complete)
            {
                _chains.Add(chains);
                _rays.Add(rays);
                int rank = _buildsStructures ? _task.Problem.Target.Rank : 0;
                (rank == 2 ? [.. chains, .. dyads] : rank == 1 ? rays : []).ForEach(AddStructure);
                foreach (Word tensor in chains.Concat(dyads).Where(_ => d < Tuning.Listing.HighestDegree))
                {
                    AddAtom(tensor with { Expression = tensor.Expression.Apply(Operator.Trace) });
                }
            }
        }
    }

    private static Word Join(Operator op, Word a, Word b) =>
        new(new Operation(op, a.Expression, b.Expression), a.Dimension * b.Dimension);

    private void AddInput(Word input)
    {
        Expression symbol = input.Expression;
        if (Largest(symbol) == 0)
        {
            return;
        }

        if (symbol.Rank == 0)
        {
            _atoms.Add(new Atom(input, _sample.Values(symbol)[0]));
            return;
        }

        // The norm stands for the square too, so that its powers are listed once.
        _known.Add(new Operation(symbol.Rank == 1 ? Operator.Dot : Operator.DoubleDot, symbol, symbol).Text);
        _atoms.Add(
            new Atom(new Word(symbol.Apply(Operator.Norm), input.Dimension), _sample.Values(symbol.Apply(Operator.Norm))[0]));
        if (symbol.Rank == 1)
        {
            _vectors.Add(input);
            return;
        }

        List<Word> links = [input];
        if (_task.Size > 1 && IsWellConditioned(symbol))
        {
            links.Add(new Word(symbol.Apply(Operator.Inverse), input.Dimension.Pow(-1)));
            AddAtom(new Word(symbol.Apply(Operator.Determinant), input.Dimension.Pow(_task.Size)));
        }

        bool general = ((Symbol)symbol).Symmetry == Symmetry.General;
        _links.AddRange(links.Concat(
            links.Where(_ => general).Select(link => link with { Expression = link.Expression.Apply(Operator.Transpose) })));
    }

    // As a deformation is: its inverse and determinant then belong to its natural vocabulary.
    private bool IsWellConditioned(Expression tensor)
    {
        double[] condition = _sample.Values(tensor.Apply(Operator.Norm) * tensor.Apply(Operator.Inverse).Apply(Operator.Norm))[0];
        bool IsPositive(Operator invariant) => Array.TrueForAll(_sample.Values(tensor.Apply(invariant))[0], value => value > 0);
        return Kernels.Largest(condition) < Tuning.Listing.WellConditioned
            && IsPositive(Operator.Determinant) && IsPositive(Operator.Trace);
    }

    private void AddAtom(Word word)
    {
        if (Polynomial.Of(word.Expression).Terms is [{ Monomial: { Factors.Count: 1, Expression: var atom } }]
            && _known.Add(atom.Text) && !Vanishes(atom))
        {
            _atoms.Add(new Atom(new Word(atom, word.Dimension), _sample.Values(atom)[0]));
        }
    }

    private void AddStructure(Word word)
    {
        if (Projection.Onto(_task, word.Expression, Vanishes) is { } structure && Complexity.Of(structure) >= word.Cost
            && _known.Add($"[{structure}]") && !Vanishes(structure))
        {
            _structures.Add(new Word(structure, word.Dimension));
        }
    }

    private double Largest(Expression expression) => _sample.Values(expression).Max(component => Kernels.Largest(component));

    private bool Vanishes(Expression expression) => Negligible.IsRounding(expression, _sample);
}
