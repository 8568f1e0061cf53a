using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Terms.Anisotropy;
using Tensite.Terms.HigherRanks;
using Tensite.Units;

namespace Tensite.Terms;

/// <summary>What terms are made of: structures of the target's rank, and scalars. It grows one degree at a time.</summary>
internal sealed class Vocabulary
{
    private readonly RegressionTask _task;
    private readonly Sample _sample;
    private readonly RunContext _context;
    private readonly Lazy<GenericPoints> _points;
    private readonly Contractions? _contractions;
    private readonly IndexProjection? _indexProjection;
    private readonly AxisProducts? _axisProducts;

    // Of the structures that are built; 0 where there are none to build.
    private readonly int _rank;
    private readonly List<Word> _inputs = [];
    private readonly List<Word> _links = [];
    private readonly List<Word> _vectors = [];
    private readonly List<List<Word>> _chains = [];
    private readonly List<List<Word>> _rays = [[]];
    private readonly List<List<Word>> _tensors = [];
    private readonly HashSet<string> _known = [];
    private readonly List<Word> _structures = [];
    private readonly List<Atom> _atoms = [];
    private bool _complete;

    /// <param name="task">The inputs.</param>
    /// <param name="sample">Shows which products vanish, and which scalars keep their sign.</param>
    /// <param name="structures">A template's structures, in place of all possible ones.</param>
    /// <param name="context">The threads. By default there is one.</param>
    public Vocabulary(RegressionTask task, Sample sample, IReadOnlyList<Word>? structures = null, RunContext? context = null)
    {
        _context = context ?? new RunContext(task.Options with { Threads = 1 }, null, CancellationToken.None);
        (_task, _sample, _rank) = (task, sample, structures is null ? task.Problem.Target.Rank : 0);
        _structures.AddRange(structures ?? (_rank == 0 ? [new Word(1, Dimension.None)] : []));
        _chains.Add([new Word(new Identity(task.Size), Dimension.None)]);
        _tensors.Add(_chains[0]);
        foreach (Field input in task.Problem.Inputs.Where(input => !task.Problem.GivenOnly.Contains(input.Name)))
        {
            AddInput(new Word(task.Scope.Names[input.Name], input.Dimension));
        }

        _points = new Lazy<GenericPoints>(() => new GenericPoints(task.Scope));
        List<Word> high = _inputs.FindAll(input => input.Rank > 2);
        _contractions = high.Count > 0 ? new Contractions(high, _points.Value) : null;
        _indexProjection = _rank > 2 ? new IndexProjection(task.Problem.Target.Symbol.IndexSymmetry, _points.Value) : null;
        _axisProducts = task.Options.Symmetry == MaterialSymmetry.Isotropic
            ? null
            : new AxisProducts(new SymmetryClass(task.Options.Symmetry, task.Scope), task.Scope, _points.Value);
        AddStructures(0);
        AddAnisotropic(0);
        foreach ((Word a, Word b) in _vectors.SelectMany((a, i) => _vectors.Skip(i + 1).Select(b => (a, b)))
            .Where(_ => task.Size > 1).ToList())
        {
            Word cross = Word.Join(Operator.Cross, a, b);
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
            AddDegree(_chains.Count);
        }
    }

    private static bool HoldsHigherRank(Word word) => word.Expression.Nodes().Any(node => node.Rank > 2);

    private static int IndexCount(Word word) => word.Expression.Nodes().OfType<Symbol>().Sum(symbol => symbol.Rank);

    private static Word Transposed(Word tensor) => tensor with { Expression = tensor.Expression.Apply(Operator.Transpose) };

    private void AddDegree(int degree)
    {
        IEnumerable<Word> Extended(List<List<Word>> shorter) => _links.Where(link => link.Cost <= degree).SelectMany(link =>
            shorter[degree - link.Cost].Select(rest => rest.Expression is Identity ? link : Word.Join(Operator.Dot, link, rest)));
        IEnumerable<Word>[] kinds =
        [
            Extended(_chains),
            _vectors.Where(vector => vector.Cost == degree).Concat(Extended(_rays)),
            Word.Products(Operator.Outer, _rays, _rays, degree),
        ];
        int most = degree > 2 ? Tuning.Listing.MostProducts : int.MaxValue - 1;
        List<Word>[] words = Array.ConvertAll(
            kinds, kind => kind.Where(word => _contractions is null || !HoldsHigherRank(word)).Take(most + 1).ToList());
        _complete = words.Sum(kind => kind.Count) > most;
        if (_complete)
        {
            return;
        }

        // Contractions of higher ranks are many, so each kind has room of its own for them, and they crowd nothing out.
        int room = most / kinds.Length;
        for (int k = 0; _contractions is not null && degree <= Tuning.Listing.HighestContraction && k < kinds.Length; k++)
        {
            words[k].AddRange(kinds[k].Where(HoldsHigherRank).OrderBy(IndexCount).Take(room));
        }

        _chains.Add(words[0]);
        _rays.Add(words[1]);
        AddContractions(room);
        _tensors.Add([.. _chains[degree], .. words[2]]);
        AddStructures(degree);
        foreach (Word tensor in _tensors[degree].Where(_ => degree < Tuning.Listing.HighestDegree))
        {
            AddAtom(tensor with { Expression = tensor.Expression.Apply(Operator.Trace) });
        }

        AddAnisotropic(degree);
    }

    // An input of rank 3 or 4 enters a lower rank through its contractions.
    private void AddContractions(int room)
    {
        IEnumerable<Word> contracted = _contractions?.Grow([.. _chains.Zip(_rays, List<Word> (a, b) => [.. a, .. b])]) ?? [];
        foreach (Word word in contracted.OrderBy(IndexCount).Where(word => !Vanishes(word.Expression)).Take(room))
        {
            bool isGeneral = word.Rank == 2
                && _points.Value.Key(word.Expression) != _points.Value.Key(Transposed(word).Expression);
            Word[] factors = isGeneral ? [word, Transposed(word)] : [word];
            (word.Rank == 1 ? _vectors : _links).AddRange(factors);
            (word.Rank == 1 ? _rays : _chains)[^1].AddRange(factors);
        }
    }

    private void AddStructures(int degree)
    {
        IEnumerable<Word> products = _rank switch
        {
            0 => [],
            1 => _rays[degree],
            2 => _tensors[degree],

            // Where there are too many, those with the most indices to contract give way.
            _ => OfHigherRank(degree).OrderBy(IndexCount).Take(Tuning.Listing.MostContractions),
        };
        int most = _rank > 2 && degree > 2 ? Tuning.Listing.MostProducts : int.MaxValue;
        Word[] fresh = [.. Projected(products).Take(most)
            .Where(pair => pair.Structure.Cost >= pair.Product.Cost && _known.Add($"[{pair.Structure.Expression}]"))
            .Select(pair => pair.Structure)];
        bool[] vanishes = _context.Map(fresh, structure => Vanishes(structure.Expression));
        _structures.AddRange(fresh.Where((_, i) => !vanishes[i]));
    }

    private IEnumerable<Word> OfHigherRank(int degree)
    {
        IEnumerable<Word> EitherWay(List<List<Word>> a, List<List<Word>> b) =>
            Word.Products(Operator.Outer, a, b, degree).Concat(Word.Products(Operator.Outer, b, a, degree));
        IEnumerable<Word> contracted = _contractions?.OfRank(_rank)[degree] ?? [];
        return contracted.Concat(_rank == 3
            ? EitherWay(_tensors, _rays)
            : Word.Products(Operator.Outer, _tensors, _tensors, degree).Concat(EitherWay(_contractions?.OfRank(3) ?? [], _rays)));
    }

    private IEnumerable<(Word Product, Word Structure)> Projected(IEnumerable<Word> products) => _indexProjection is not null
        ? _indexProjection.Of(products)
        : from pair in _context.Map([.. products], product => (Product: product, Structure: OntoTarget(product)))
          where pair.Structure is not null
          select (pair.Product, new Word(pair.Structure, pair.Product.Dimension));

    private Expression? OntoTarget(Word product) => Projection.Onto(_task, product.Expression, Vanishes);

    private void AddAnisotropic(int degree)
    {
        if (_axisProducts is null || degree > Tuning.Anisotropy.HighestDegree)
        {
            return;
        }

        IEnumerable<Word> listed = _atoms.Select(atom => atom.Word).Concat(_structures);
        var products = new IsotropicProducts(_inputs, _chains[degree], _rays[degree], listed, Vanishes);
        (List<Word> invariants, List<Word> structures) = _axisProducts.Grow(products, _rank, Projected);
        _structures.AddRange(structures.Where(word => Largest(word.Expression) > 0));
        foreach (Word word in invariants.Where(word => Largest(word.Expression) > 0))
        {
            Word tidy = word with { Expression = Polynomial.Of(word.Expression).ToExpression()! };
            _atoms.Add(new Atom(tidy, _sample.Values(tidy.Expression)[0]));
        }
    }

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

        _inputs.Add(input);

        // The norm stands for the square too, so that its powers are listed once.
        _known.Add(new Operation(symbol.Rank == 1 ? Operator.Dot : Operator.DoubleDot, symbol, symbol).Text);
        _atoms.Add(
            new Atom(new Word(symbol.Apply(Operator.Norm), input.Dimension), _sample.Values(symbol.Apply(Operator.Norm))[0]));
        if (symbol.Rank == 1)
        {
            _vectors.Add(input);
        }
        else if (symbol.Rank == 2)
        {
            AddTensor(input);
        }
    }

    private void AddTensor(Word input)
    {
        Expression symbol = input.Expression;
        List<Word> links = [input];
        if (_task.Size > 1 && IsWellConditioned(symbol))
        {
            links.Add(new Word(symbol.Apply(Operator.Inverse), input.Dimension.Pow(-1)));
            AddAtom(new Word(symbol.Apply(Operator.Determinant), input.Dimension.Pow(_task.Size)));
        }

        bool general = ((Symbol)symbol).Symmetry == Symmetry.General;
        _links.AddRange(general ? [.. links, .. links.Select(Transposed)] : links);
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

    private double Largest(Expression expression) => _sample.Values(expression).Max(component => Kernels.Largest(component));

    private bool Vanishes(Expression expression) => Negligible.IsRounding(expression, _sample);
}
