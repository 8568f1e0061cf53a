using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Results;
using Tensite.Units;

namespace Tensite.IO.Problems;

/// <summary>What a case's observations show of a predicted target, beside what the data holds of them.</summary>
internal sealed class PredictedReadings
{
    private readonly List<double[]> _predicted = [], _measured = [];

    /// <param name="saved">Describes the target.</param>
    /// <param name="file">The problem for the new data.</param>
    /// <param name="data">That data.</param>
    /// <param name="values">The components of the predicted target.</param>
    public PredictedReadings(SavedResult saved, ProblemFile file, CaseData data, double[][] values)
    {
        SavedField target = saved.Find(saved.Result.Target)!;
        var law = new Field(target.Name, target.Rank, values, NewData.UnitOf(target));
        Field[] fields =
            [law, .. data.Fields.Values.Where(field => field.Name != law.Name && Scope.WholeOf(field.Name) != law.Name)];
        var scope = new Scope(saved.Dimension, fields.Select(field => field.Symbol));
        var evaluator = new Evaluator(fields, data.Count);
        foreach (ObserveLine line in data.Run.Experiment.Observed)
        {
            if (!Measurements.Factors(file, line).All(name => scope.Knows(name.Text())))
            {
                continue;
            }

            string name = line.Data.Text();
            Expression expression = line.Expression.Blame(() => scope.Parse(line.Expression.Text()));
            Field? measured = data.Fields.GetValueOrDefault(name)?.Broadcast(data.Count);
            Unit? unit = measured?.DeclaredUnit ?? NewData.UnitOf(saved.Find(name) ?? target);
            Columns.Add(new Field(name, expression.Rank, evaluator.Evaluate(expression), unit));
            if (measured?.Components.Length == Columns[^1].Components.Length)
            {
                _predicted.AddRange(Columns[^1].Components);
                _measured.AddRange(measured.Components);
            }
        }
    }

    /// <summary>Each under the name of the column that it predicts.</summary>
    public List<Field> Columns { get; } = [];

    /// <summary>The components for which there is data.</summary>
    public double[][] Predicted => [.. _predicted];

    /// <summary>That data, or null if there is none.</summary>
    public double[][]? Measured => _measured.Count > 0 ? [.. _measured] : null;
}
