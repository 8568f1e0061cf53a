using System.Runtime.InteropServices;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.IO.Results;
using Tensite.Observations;

namespace Tensite.IO.Report;

/// <summary>
/// What the page's script draws from: a sample of the data, and every equation as scalar arithmetic on it. The script does
/// the arithmetic, so the size of the page hardly grows with the number of equations and terms.
/// </summary>
internal sealed class PlotData(SavedResult saved, Problem problem, Formulas formulas)
{
    // 11 bytes each in the page. Single precision would hide the residual of an exact fit.
    private const int MostValues = 180_000, MostPoints = 20_000, MostSteps = 400;

    private readonly Compilation _compilation = new Evaluator(problem.Inputs, problem.Count).Compile();
    private readonly PartialObservation? _partial = problem.Observation as PartialObservation;
    private readonly Dictionary<double[], int> _spread = [];

    /// <summary>JSON that is safe inside a script element.</summary>
    public string ToJson(List<ShownEquation> equations) =>
        JsonOutput.Document(indented: false, json => Write(json, equations)).Replace("<", "\\u003c", StringComparison.Ordinal);

    private void Write(JsonOutput json, List<ShownEquation> equations)
    {
        json.Object("target", problem.Target, target => WriteTarget(json, target));
        json.Objects("coordinates", problem.Coordinates, coordinate => Write(json, coordinate));
        bool isWhole = problem.Observation is Observations.Weak.FieldObservation;
        bool mapsInputs = isWhole && problem.Picture.Count == 0;
        json.Objects("fields", problem.Inputs.Where(input => mapsInputs && input.Count > 1), input => Write(json, input));
        json.Flag("averaged", problem.Observation is Observations.Weak.FieldObservation { IsWeak: true });
        json.Objects("picture", problem.Picture, field =>
        {
            json.Text("name", field.Name);
            json.Text("unit", Formulas.Unit(field.Unit));
            json.Text("values", Encode(field.Components[0], [.. Enumerable.Range(0, field.Count)]));
        });
        json.Text("time", saved.Time ?? (isWhole ? problem.TimeName : null));
        double[]? cases = problem.Cases?.Select(index => (double)index).ToArray();
        json.Integer("cases", cases is null ? null : _compilation.Load(cases));
        json.Objects("equations", equations, shown => Write(json, shown));
        json.Integer("recommended", equations.FindIndex(shown => shown.IsRecommended));
        json.Texts("nodes", _compilation.Graph.Nodes.Select(node => node.Kind switch
        {
            NodeKind.Constant => $"number {ExpressionPrinter.Format(node.Value)}",
            NodeKind.Input => $"column {node.A}",
            _ => $"{(node.Operator == Operator.Negate ? "negate" : node.Operator.Name())} {node.A} {node.B}",
        }));
        WriteSample(json);
        IReadOnlyList<SearchProgress> history = saved.Result.Search.History;
        int stride = history.Count / MostSteps + 1;
        bool IsShown(SearchProgress step, int i) => step.Loss is not null && (history.Count - 1 - i) % stride == 0;
        json.Objects("history", history.Where(IsShown), step =>
        {
            json.Text("stage", step.Stage);
            json.Number("seconds", step.Seconds);
            json.Integer("generation", step.Generation);
            json.Number("loss", step.Loss);
        });
        json.Number("seconds", saved.Result.Search.Seconds);
        json.Object("settings", saved.Settings, options => SettingsJson.Write(json, options));
    }

    // Where only readings of the target were measured, they take the place of its components.
    private void WriteTarget(JsonOutput json, Field target)
    {
        if (problem.Observation is Observations.Weak.FieldObservation { IsPartial: true } whole)
        {
            json.Flag("measured", true);
            json.Text("name", target.Name);
            json.Text("unit", target.Unit is null ? "" : "SI units");
            json.Texts("components", whole.Channels.Select(channel => channel.Name));
            json.Integers("indices", [.. Enumerable.Range(0, whole.Channels.Count)]);
            json.Integers("nodes", ByChannel(whole, whole.Measured));
            json.Texts("curves", []);
            return;
        }

        json.Flag("measured", _partial is not null);
        if (_partial?.Readings is not { } readings)
        {
            Write(json, target);
            return;
        }

        bool isAlike = readings.All(reading => reading.Source.Data.Dimension == target.Dimension);
        json.Text("name", target.Name);
        json.Text("unit", isAlike ? Formulas.Unit(saved.Find(target.Name)?.ReadableUnit) : "SI units");
        json.Texts("components", readings.Select(reading => reading.Name));
        json.Integers("indices", [.. Enumerable.Range(0, readings.Count)]);
        json.Integers("nodes", [.. readings.Select(reading => Load(reading, reading.Values))]);
        json.Objects("curves", readings.Where(reading => reading.Source.Abscissa?.Count == reading.Values.Length), reading =>
        {
            Field abscissa = reading.Source.Abscissa!;
            json.Integer("component", readings.TakeWhile(other => !ReferenceEquals(other, reading)).Count());
            json.Text("unit", UnitOf(reading.Source.Data));
            json.Text("abscissa", abscissa.Name);
            json.Text("abscissa_unit", UnitOf(abscissa));
            json.Integer("node", Load(reading, abscissa.Components[0]));
        });
    }

    private static string UnitOf(Field field) => Formulas.Unit(SavedField.Of(field).ReadableUnit);

    private int[] Shown(string expression)
    {
        // The average of a product is not the product of the averages, so the page cannot work these out.
        if (problem.Observation is Observations.Weak.FieldObservation whole)
        {
            Expression term = formulas.Parse(expression);
            return whole.IsPartial
                ? ByChannel(whole, whole.Column(term))
                : Array.ConvertAll(whole.Values(term), _compilation.Load);
        }

        int[] components = _compilation.Lower(formulas.Parse(expression));
        ScalarGraph graph = _compilation.Graph;
        int Read(Reading reading) => graph.Sum(reading.Weights.Select((weights, c) =>
            weights is null ? graph.Constant(0) : graph.Multiply(Load(reading, weights), components[c % components.Length])));
        return _partial is null ? components : [.. _partial.Readings.Select(Read)];
    }

    private int[] ByChannel(Observation observation, double[] column) =>
        [.. observation.Channels.Select(channel => _compilation.Load(channel.In(column).ToArray()))];

    // A column of one reading is NaN in the rows of the other tests.
    private int Load(Reading reading, double[] values)
    {
        if (!_spread.TryGetValue(values, out int node))
        {
            double[] column = Columns.Filled(problem.Count, double.NaN);
            values.CopyTo(column, reading.FirstRow);
            _spread[values] = node = _compilation.Load(column);
        }

        return node;
    }

    private void Write(JsonOutput json, Field field)
    {
        json.Text("name", field.Name);
        json.Text("unit", Formulas.Unit(saved.Find(field.Name)?.ReadableUnit ?? field.Unit));
        int[] shown = ShownComponents.Of(field);
        json.Texts("components", Array.ConvertAll(shown, field.Type.ComponentName));
        json.Integers("indices", shown);
        json.Integers("nodes", Array.ConvertAll(field.Components, _compilation.Load));
    }

    private void Write(JsonOutput json, ShownEquation shown)
    {
        Equation equation = shown.Equation;
        json.Integer("number", shown.Number);
        json.Integer("complexity", equation.Complexity);
        json.Number("error", equation.RelativeError);
        json.Number("validation", equation.ValidationError);
        json.Objects("other_tests", OtherTests.Predict(equation, problem), curve =>
        {
            json.Text("name", curve.Name);
            json.Text("abscissa", curve.Abscissa);
            json.Numbers("x", curve.Amounts);
            json.Numbers("y", curve.Stresses);
        });
        json.Integers("nodes", Shown(equation.Expression));
        json.Objects("components", equation.Components, component =>
        {
            json.Text("name", component.Name);
            json.Number("error", component.RelativeError);
        });
        json.Objects("terms", equation.Terms, term =>
        {
            json.Number("coefficient", term.Coefficient);
            json.Integers("nodes", Shown(term.Expression));
        });
    }

    private void WriteSample(JsonOutput json)
    {
        int count = problem.Count, room = Math.Min(MostPoints, MostValues / Math.Max(1, _compilation.Columns.Count));
        var random = RandomStream.For(0);
        IReadOnlyList<int> sampled = problem.Coordinates.Count > 1 ? saved.Result.Search.SampledRows : [];
        sampled = problem.Whole is { } whole ? [.. sampled.Select(whole.PlaceOf)] : sampled;
        int[] marked = Array.ConvertAll(random.Sample(sampled.Count, room / 4), i => sampled[i]);
        int[] rows = random.Sample(count, count <= room ? count : room - marked.Length);
        rows = marked.Length == 0 || count <= room ? rows : [.. rows.Union(marked).Order()];
        json.Integers("searched", Array.ConvertAll(marked, row => Array.BinarySearch(rows, row)));
        json.Integer("searched_points", sampled.Count);
        json.Integer("points", problem.WholeCount);
        json.Integer("shown", rows.Length);
        json.Texts("columns", _compilation.Columns.Select(column => Encode(column, rows)));
    }

    private static string Encode(double[] column, int[] rows)
    {
        var sample = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            sample[i] = column[rows[i]];
        }

        return Convert.ToBase64String(MemoryMarshal.AsBytes(sample.AsSpan()));
    }
}
