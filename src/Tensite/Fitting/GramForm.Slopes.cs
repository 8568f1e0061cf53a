using Tensite.Evaluation;
using Tensite.Numerics;

namespace Tensite.Fitting;

// How the fit changes with its inner constants.
internal sealed partial class GramForm
{
    /// <summary>With Kaufman's Jacobian: the sensitivities, less what the coefficients can make up for.</summary>
    public GaussNewtonSystem Linearise(double[] constants)
    {
        MoveTo(constants);
        List<Piece> pieces = Sensitivities();
        int count = constants.Length;
        double[][] gram = Jagged(count, count), alongTerms = Jagged(count, _terms);
        var slope = new double[count];
        for (int i = 0; i < pieces.Count; i++)
        {
            (int slot, int direction, int row) = pieces[i];
            slope[slot] += Kernels.Dot(Row(row), _directions[direction].AlongTarget);
            for (int k = 0; k < _terms; k++)
            {
                alongTerms[slot][k] += Kernels.Dot(Row(row), Factor(k), Pair(direction, _directionOf[k]));
            }

            for (int j = 0; j <= i; j++)
            {
                double product = Kernels.Dot(Row(row), Row(pieces[j].Row), Pair(direction, pieces[j].Direction));
                gram[slot][pieces[j].Slot] += product;
                gram[pieces[j].Slot][slot] += j < i ? product : 0;
            }
        }

        var scales = new double[count];
        for (int i = 0; i < count; i++)
        {
            slope[i] -= Sums.Dot(alongTerms[i], _coefficients);
            Kernels.Multiply(alongTerms[i], _scales, alongTerms[i]);
            _factor.SolveLower(alongTerms[i]);
            double left = gram[i][i] - Sums.OfSquares(alongTerms[i]);
            scales[i] = left > Dependent * gram[i][i] && double.IsNormal(left) ? 1 / Math.Sqrt(left) : 0;
            slope[i] = scales[i] == 0 ? 0 : slope[i] * scales[i] * _products.TargetNorm;
            for (int j = 0; j <= i; j++)
            {
                double scale = scales[i] * scales[j];
                gram[i][j] = gram[j][i] = scale == 0 ? 0 : (gram[i][j] - Sums.Dot(alongTerms[i], alongTerms[j])) * scale;
            }
        }

        return new GaussNewtonSystem(gram, slope, Columns.Scaled(scales, 1 / _products.TargetNorm));
    }

    private static double[][] Jagged(int rows, int length) => Array.ConvertAll(new int[rows], _ => new double[length]);

    private List<Piece> Sensitivities()
    {
        List<Piece> pieces = [];
        int next = FirstFreeRow + 2;
        for (int curve = 0; curve < _tapes.Length; curve++)
        {
            (int[] slots, int derivatives) = (_law.Slots[curve], next);
            _tapes[curve].WriteDerivatives(_curveConstants[curve]!, _memory.AsMemory(next * _points, slots.Length * _points));
            next += slots.Length;
            for (int direction = 0; direction < _directions.Length; direction++)
            {
                if (slots.Length == 0 || !WriteCofactor(curve, direction, Row(FirstFreeRow)))
                {
                    continue;
                }

                for (int j = 0; j < slots.Length; j++, next++)
                {
                    Kernels.Multiply(Row(FirstFreeRow), Row(derivatives + j), Row(next));
                    pieces.Add(new Piece(slots[j], direction, next));
                }
            }
        }

        return pieces;
    }

    // What multiplies a curve in the terms of one structure. False if none of them holds it.
    private bool WriteCofactor(int curve, int direction, Span<double> sum)
    {
        bool isHeld = false;
        Span<double> others = Row(FirstFreeRow + 1);
        sum.Clear();
        for (int k = 0; k < _terms; k++)
        {
            if (_directionOf[k] == direction && _curvesOf[k].Contains(curve))
            {
                WriteFactor(k, skipped: curve, others);
                Kernels.AddScaled(others, _coefficients[k], sum);
                isHeld = true;
            }
        }

        return isHeld;
    }

    // The part of a constant's sensitivity that lies along one structure, and the row that holds its factor.
    private readonly record struct Piece(int Slot, int Direction, int Row);
}
