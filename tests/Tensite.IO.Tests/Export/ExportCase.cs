using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fields;
using Tensite.IO.Export;
using Tensite.IO.Results;
using Tensite.Units;

namespace Tensite.IO.Tests.Export;

/// <summary>A saved equation, values for its fields, and what the evaluator makes of them.</summary>
internal sealed class ExportCase
{
    public const int Points = 2;

    // Keywords, names that the code itself uses, names that differ only in case or once spelt in ASCII, and other scripts.
    private static readonly string[][] Names =
    [
        ["lambda", "k", "K", "exp", "λ", "温度", "压力", "end", "t1", "np", "max", "Math", "Re_τ", "points", "T", "NAN", "_x",
            "скорость", "erf", "math"],
        ["E", "u", "U", "in", "Größe", "dot", "normal", "F"],
        ["S", "N", "sym", "double", "σ", "I_", "identity", "G", new string('a', 70)],
        ["M"],
        ["Q"],
    ];

    private static readonly string[] Units = ["Pa", "1", "m/s", "1/s", "K", "A/mol"];

    private readonly Evaluator _evaluator;

    private ExportCase(int number, int size, Func<RandomExpressions, IEnumerable<string>> terms)
    {
        var random = RandomStream.For(number);
        Field Draw(string name, int rank) => new(
            name,
            rank,
            [.. Enumerable.Range(0, (int)Math.Pow(size, rank))
                .Select(_ => new[] { random.NextNormal() / 2, random.NextNormal() / 2 })],
            Unit.Parse(Units[random.Next(Units.Length)]));
        Field[] stored = [.. Names.SelectMany((names, rank) => names.Select(name => Draw(name, rank)))];
        stored[^4] = Discovery.Define("G", "sym(G)", stored);
        Field constant = Field.Scalar("gamma", "Pa", 0.1 + random.NextDouble());
        _evaluator = new Evaluator([.. stored, constant], Points, () => new MadeUpDerivatives(size));
        List<SavedField> definitions = [];
        foreach ((string name, string text) in DefinitionsFor(size))
        {
            Field field = _evaluator.Define(
                name, new Scope(size, _evaluator.Fields.Values.Select(known => known.Symbol)).Parse(text));
            definitions.Add(SavedField.Of(field) with { Expression = text });
        }

        string[][] names = [.. Enumerable.Range(0, 3)
            .Select(rank => _evaluator.Fields.Values.Where(f => f.Rank == rank).Select(f => f.Name).ToArray())];
        Scope scope = new Scope(size, _evaluator.Fields.Values.Select(field => field.Symbol)).WithoutUnits();
        Expression[] parts = [.. terms(new RandomExpressions(number, size, names)).Select(scope.Parse)];
        Expression sum = parts.Aggregate((a, b) => a + b);
        Target = new Field($"y{number}", sum.Rank, _evaluator.Evaluate(sum), Unit.Parse("Pa"));
        Scale = parts.Max(part => _evaluator.Evaluate(part).SelectMany(column => column).Max(Math.Abs));
        Saved = ResultFile.Parse(ResultFile.ToJson(SavedResults.Of(
            new Result { Target = Target.Name, Equation = new Equation { Expression = sum.Text, Terms = [] } },
            new Problem(Target, [.. stored, constant])) with
        {
            Definitions = definitions,
        }));
        Routine = new Routine(Saved, Saved.Result.Equation!, new Identifiers(""));
    }

    /// <summary>In each space every form is the outermost operation of some term, with random ones inside it.</summary>
    public static IReadOnlyList<ExportCase> ForOpenFoam { get; } =
        [.. Enumerable.Range(1, 3).SelectMany(size => Enumerable.Range(0, 3).SelectMany(rank =>
        new RandomExpressions(0, size, Names).FormsOf(rank).Chunk(5).Select((forms, i) => new ExportCase(
            100 * size + 10 * rank + i, size, random => forms.Select(form => random.Fill(form, 3)).Prepend(Names[rank][i])))
        .Append(new ExportCase(100 * size + 10 * rank + 9, size, _ =>
            DefinitionsFor(size).Select(d => d.Name).Where(name => name.EndsWith($"_{rank}", StringComparison.Ordinal))))))];

    public static IReadOnlyList<ExportCase> All { get; } =
    [
        .. ForOpenFoam,
        .. Enumerable.Range(2, 2).SelectMany(size => RandomExpressions.BeyondOpenFoam.Select((forms, rank) =>
            new ExportCase(1000 * size + rank, size, random => forms.Select(form => random.Fill(form, 1))))),
    ];

    public SavedResult Saved { get; }

    public Routine Routine { get; }

    public Field Target { get; }

    /// <summary>The size of the largest term.</summary>
    public double Scale { get; }

    /// <summary>What the exported function takes, in order.</summary>
    public IEnumerable<Field> Arguments =>
        Routine.Arguments.Select(argument => ValueOf(argument.Derivative ?? (Expression)argument.Symbol));

    public Field ValueOf(Expression expression) =>
        new(expression.Text, expression.Rank, _evaluator.Evaluate(expression), Unit.SI(expression.Dimension));

    public string Export(string language) => Exporter.Export(Saved, Saved.Result.Equation!, language);

    private static (string Name, string Text)[] DefinitionsFor(int size) =>
    [
        ("twice_0", "2*gamma"), ("trace_0", "twice_0*tr(G)/gamma"), ("divergence_0", "-div(u)"), ("rate_0", "ddt(k)"),
        ("gradient_2", "grad(u)"), ("strain_2", "sym(grad(u))"), ("spin_2", "skew(gradient_2)"), ("carried_2", "advect(u, S)"),
        ("change_2", "ddt(G)"), ("along_2", "dx(S)"), ("along_0", "dy(k)"),
        ("force_1", "div(S)"), ("pull_1", "div(G)"), ("slope_1", "k*grad(T)"),
            ("carried_1", "advect(U, u)"), ("diffusion_1", "laplacian(E)"),
        .. size > 1 ? [($"vorticity_{size - 2}", "curl(U)")] : Array.Empty<(string, string)>(),
    ];

    /// <summary>Arbitrary numbers that follow from the values, as real derivatives would.</summary>
    internal sealed class MadeUpDerivatives(int size) : IDifferentiator
    {
        /// <summary>Along x, y and z, then the Laplacian and the rate of change.</summary>
        public double Of(double value, int kind) => kind < size || kind > 2 ? Math.Sin(7 * value + kind) : 0;

        public double[][][] Gradient(IReadOnlyList<double[]> columns) =>
            [.. columns.Select(c => new[] { Of(c, 0), Of(c, 1), Of(c, 2) })];

        public double[][] Laplacian(IReadOnlyList<double[]> columns) => [.. columns.Select(column => Of(column, 3))];

        public double[][] TimeDerivative(IReadOnlyList<double[]> columns) => [.. columns.Select(column => Of(column, 4))];

        private double[] Of(double[] column, int kind) => Array.ConvertAll(column, value => Of(value, kind));
    }
}
