using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Problems.Writing;
using Tensite.IO.Results;
using Tensite.Observations;

namespace Tensite.IO.Problems;

/// <summary>How far a prediction is from the target.</summary>
/// <param name="Rows">On how many rows it was measured.</param>
/// <param name="RelativeError">The norm of the difference over the norm of the target.</param>
/// <param name="Loss">The paper's.</param>
internal sealed record Score(int Rows, double RelativeError, double Loss);

/// <summary>An equation applied to data.</summary>
/// <param name="Table">The predicted target in its declared unit, and a mark on each row outside the training range.</param>
/// <param name="Outside">The rows in which an input lies outside the range that the equation was fitted on.</param>
/// <param name="Culprits">Those inputs.</param>
internal sealed record Prediction(PointTable Table, int Outside, IReadOnlyList<string> Culprits)
{
    // Reading the same numbers through another unit or format must not put them outside.
    private const double Slack = 1e-6;

    /// <summary>Over all rows, where the data holds the target.</summary>
    public Score? Score { get; init; }

    /// <summary>Over the rows that meet the problem's <c>where</c>, if it has one.</summary>
    public Score? ScoreWhere { get; init; }

    /// <param name="saved">The result.</param>
    /// <param name="equation">One of its equations.</param>
    /// <param name="file">From <see cref="NewData.ProblemFor"/>.</param>
    /// <param name="context">Gets the notices.</param>
    public static Prediction Of(SavedResult saved, Equation equation, ProblemFile file, LoadContext context)
    {
        IReadOnlyList<string> inputs = [.. Lexer.NamesIn(equation.Expression).Where(name => saved.Find(name) is not null)];
        (string form, OrderedDictionary<string, Setting> derivatives) = WithNamedDerivatives(saved, equation.Expression);
        if (saved.Derivatives.IsWeak || saved.Settings.DerivativeOrder > 0)
        {
            context.Notices.Add(
                "Derivatives are taken at each point here, so on noisy data the error is far larger than under the weak form.");
        }

        string[] needed = [.. inputs, .. derivatives.Keys];
        CaseData data = Load(saved, needed, file with { Definitions = new(file.Definitions.Concat(derivatives)) }, context);
        foreach (Field field in data.Fields.Values)
        {
            if (saved.Find(field.Name) is { } trained && trained.Rank != field.Rank)
            {
                throw new InputException(
                    $"{field.Name} is a {field.Type.RankName} in {data.Run.Paths[0]}, "
                    + $"but the equation takes a {trained.ToSymbol().Type.RankName}.");
            }
        }

        SavedField target = saved.Find(saved.Result.Target)
            ?? throw new InputException("The result does not describe its target.");
        Scope scope = new Scope(saved.Dimension, needed.Select(name => data.Fields[name].Symbol)).WithoutUnits();
        Expression right = scope.Parse(form);
        double[][] values = new Evaluator(data.Fields.Values, data.Count).Evaluate(right);
        values = right.Rank == target.Rank ? values : [.. Enumerable.Repeat(values[0], target.ToSymbol().Type.ComponentCount)];
        if (BadRows.Good(values, data.Count) is { } finite)
        {
            context.Notices.Add(
                $"The equation has no finite value in {Wording.Count(data.Count - finite.Length, "row")}; they hold NaN.");
        }

        double[] outside = new double[data.Count];
        List<string> culprits = [.. inputs.Where(name => MarkOutside(data.Fields[name], saved.Find(name)!, outside))];
        PointTable table = PointTable.At([data]);
        table = table with
        {
            Space = [.. table.Space.Where(axis => axis.Name != target.Name)],
            Fields = [.. table.Fields.Where(axis => axis.Name != target.Name),
                new Field(target.Name, target.Rank, values, NewData.UnitOf(target))],
        };
        double[][]? truth = data.Fields.GetValueOrDefault(target.Name)?.Broadcast(data.Count).Components;
        if (data.Run.Experiment.IsObserved)
        {
            var readings = new PredictedReadings(saved, file, data, values);
            table = table with { Fields = [.. table.Fields.UnionBy(readings.Columns, field => field.Name)] };
            (values, truth) = (readings.Predicted, readings.Measured);
        }

        return new(table.WithLabel("outside_training_range", outside, [target.Name]), outside.AsSpan().Count(1.0), culprits)
        {
            Score = truth is null ? null : Compare(values, truth, null),
            ScoreWhere = truth is null || data.Chosen is null ? null : Compare(values, truth, data.Chosen),
        };
    }

    // A derivative in a term becomes a definition, and is taken as any other is.
    private static (string Form, OrderedDictionary<string, Setting> Definitions) WithNamedDerivatives(
        SavedResult saved, string form)
    {
        OrderedDictionary<string, Setting> definitions = [];
        Symbol Named(Expression derivative)
        {
            string name = FieldNames.Sanitise(derivative.Text);
            while (saved.Find(name) is not null
                || (definitions.TryGetValue(name, out Setting? other) && other.Text() != derivative.Text))
            {
                name += "_";
            }

            definitions[name] = new Setting("the equation", 0, "", derivative.Text);
            return new Symbol(name, derivative.Type);
        }

        Expression named = saved.ToScope().Parse(form)
            .Replace(node => node is Operation one && one.Operator.IsDerivative() ? Named(node) : null);
        return (definitions.Count > 0 ? named.Text : form, definitions);
    }

    // The target and the condition are wanted only for the score, so the data may lack them.
    private static CaseData Load(SavedResult saved, IReadOnlyList<string> inputs, ProblemFile file, LoadContext context)
    {
        List<Setting> names = [.. inputs.Select(name => new Setting("the equation", 0, "", name))];
        context.Stage?.Invoke($"reading {file.Cases[0].Paths[0]}");
        CaseSource source = CaseSource.Open(file, file.Cases[0], [.. names, file.Target!]);
        file = NewData.AdaptedTo(file, saved, source.Catalogue, context.Notices);
        source = new CaseSource(file, source.Run, source.Catalogue);
        foreach (string name in new Dependencies(file.Definitions, names, source).Leaves.Keys)
        {
            if (!source.Has(name) && saved.Find(name) is { Columns: [], Values: [], Expression: null } && saved.Cases.Count > 1)
            {
                throw new InputException(
                    $"The problem's cases define {name} in different ways, and {source.Catalogue.Paths} does not hold it. "
                    + "Say which case the data is like with --like NUMBER, or name its standard test with --test.");
            }

            if (saved.Constants.Any(constant => constant.Name == name) && !source.Has(name))
            {
                throw new InputException(
                    $"{name} differs between the cases that the equation was found on. Give its value for this data, "
                    + $"as in --constant \"{name}=1 {saved.Find(name)!.Unit}\", or as a column.");
            }

            if (source.Constant(name) is not null && source.Catalogue.Find(name, anyCase: false) is not null)
            {
                context.Notices.Add(
                    $"{name} is a constant, so the data's column of that name is not used. --constant gives it another value.");
            }
        }

        if (file.Valid is { } valid && !new Dependencies(file.Definitions, [valid], source).Leaves.Keys.All(source.Has))
        {
            context.Notices.Add(
                $"The data lacks what valid = \"{Wording.Clip(valid.Text())}\" tests, so every row counts as valid.");
            file = file with { Valid = null };
        }

        bool Located(Setting axis) => source.Has(axis.Text());
        var needs = new Dependencies(file.Definitions, names, source);
        file = file with
        {
            Coordinates = file.Coordinates.All(Located) || needs.SpaceDerivative is not null ? file.Coordinates : [],
            Time = file.Time is null || Located(file.Time) || needs.TimeDerivative is not null ? file.Time : null,
        };
        source = new CaseSource(file, source.Run, source.Catalogue);

        // A hole may hold anything.
        var kept = new Lazy<int[]?>(() => new StoredData(file, source, needs, []).Load().Data.Rows);
        bool IsFinite(Column column) => BadRows.IsFinite(column.Values)
            || (kept.Value is { } rows && rows.All(row => row < column.Values.Length && double.IsFinite(column.Values[row])));
        bool IsSound(StoredField field) => field.Fault is null && (field.Rank == 0 || field.Size >= saved.Dimension)
            && ((file.DropBadRows && !field.IsText) || field.Columns.All(IsFinite));
        bool IsUsable(string name) => source.Constant(name) is not null || (source.Has(name) && IsSound(source.Find(name)!));
        bool IsThere(Setting setting) => new Dependencies(file.Definitions, [setting], source).Leaves.Keys.All(IsUsable);
        Experiment experiment = source.Run.Experiment;
        Setting[] measured = experiment.IsObserved ? [.. experiment.Observed.Select(line => line.Data)] : [file.Target!];
        names.AddRange(experiment.Observed.SelectMany(line => Measurements.Factors(file, line)).Where(IsThere));
        if (experiment.Loading is { } loading && IsThere(loading.Varied))
        {
            context.Notices.Add(
                $"The data is taken for the test \"{StandardTests.Names[(int)loading.Test]}\". --test names another.");
        }

        bool scored = measured.Any(IsThere);
        if (!scored && !experiment.IsObserved && source.Has(saved.Result.Target))
        {
            context.Notices.Add($"{saved.Result.Target} lacks components or numbers, so the error is not reported.");
        }

        // A law of constants alone still has a value for each row, and any one column tells how many there are.
        if (!scored && needs.Leaves.Keys.All(name => source.Constant(name) is not null))
        {
            IEnumerable<StoredField> arrays = source.Catalogue.Fields.Where(field => source.Constant(field.Name) is null);
            names.AddRange(arrays.Where(IsSound).Take(1).Select(field => new Setting("the data", 0, "", field.Name)));
        }

        Setting? where = scored && file.Where is not null && IsThere(file.Where) ? file.Where : null;
        CaseData data = CaseLoader.Load(file with { Where = where }, source, [.. names, .. measured.Where(IsThere)], context);
        Measurements.CheckStretch(data);
        return data;
    }

    private static bool MarkOutside(Field field, SavedField trained, double[] marks)
    {
        bool any = false;
        double slack = Slack * trained.Ranges.Select(range => Math.Max(-range.Min, range.Max)).DefaultIfEmpty().Max();
        foreach ((double[] values, ValueRange range) in field.Components.Zip(trained.Ranges))
        {
            // A scalar may span many decades, so each end of its range has a slack of its own.
            double least = range.Min - (field.Rank == 0 ? Slack * Math.Abs(range.Min) : slack);
            double most = range.Max + (field.Rank == 0 ? Slack * Math.Abs(range.Max) : slack);
            for (int row = 0; row < marks.Length; row++)
            {
                if (values[values.Length == 1 ? 0 : row] is var value && (value < least || value > most))
                {
                    (marks[row], any) = (1, true);
                }
            }
        }

        return any;
    }

    private static Score? Compare(double[][] predicted, double[][] truth, int[]? rows)
    {
        int[]? finite = BadRows.Good(predicted.Concat(truth), truth[0].Length);
        rows = rows is null || finite is null ? rows ?? finite : [.. rows.Intersect(finite)];
        double[][] Cut(double[][] columns) =>
            rows is null ? columns : [.. columns.Select(column => Array.ConvertAll(rows, row => column[row]))];
        (predicted, truth) = (Cut(predicted), Cut(truth));
        double[] residual = new double[truth[0].Length], errors = new double[truth.Length];
        for (int c = 0; c < truth.Length && residual.Length > 0; c++)
        {
            Kernels.Combine(predicted[c], 1, truth[c], -1, residual);
            errors[c] = Kernels.Norm(residual);
        }

        return residual.Length == 0 ? null : new Score(
            residual.Length, Kernels.Norm(errors) / Kernels.Norm([.. truth.Select(column => Kernels.Norm(column))]),
            PaperLoss.Of(predicted, truth));
    }
}
