using Tensite.IO.Problems;

namespace Tensite.IO;

/// <summary>An equation applied to data.</summary>
public sealed class PredictedData
{
    internal PredictedData(Prediction prediction, string target, IEnumerable<string> notices)
    {
        Prediction = prediction;
        Table = new FieldTable(prediction.Table, notices);
        Target = Table[target];
    }

    /// <summary>The predicted target, in SI.</summary>
    public Field Target { get; }

    /// <summary>The target with the coordinates, any observed quantities and the mark <c>outside_training_range</c>.</summary>
    public FieldTable Table { get; }

    /// <summary>The number of rows in which an input lies outside the range that the equation was fitted on.</summary>
    public int OutsideTrainingRange => Prediction.Outside;

    /// <summary>The norm of the error over that of the target, or null if the data does not hold the target.</summary>
    public double? RelativeError => Prediction.Score?.RelativeError;

    internal Prediction Prediction { get; }
}
