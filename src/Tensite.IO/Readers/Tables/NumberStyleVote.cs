using System.Text;

namespace Tensite.IO.Readers.Tables;

/// <summary>Weighs what the cells of a table show of its decimal mark and thousands separators.</summary>
internal sealed class NumberStyleVote
{
    // Each is indexed by the decimal mark: 0 for the point, 1 for the comma.
    private readonly int[] _certain = new int[2];
    private readonly int[] _grouped = new int[2];
    private readonly int[] _doubtful = new int[2];
    private readonly string[] _example = ["", ""];

    /// <summary>Whether further cells are unlikely to change the outcome.</summary>
    public bool IsSettled => _certain[0] + _certain[1] > 2000;

    public void Add(ReadOnlySpan<byte> cell, int line)
    {
        bool point = new NumberStyle(NumberStyle.Point, true).TryParse(cell, out _);
        bool comma = new NumberStyle(NumberStyle.Comma, true).TryParse(cell, out _);
        if (point != comma)
        {
            _certain[comma ? 1 : 0]++;
            _grouped[comma ? 1 : 0] += cell.Contains(comma ? NumberStyle.Point : NumberStyle.Comma) ? 1 : 0;
        }
        else if (point && cell.ContainsAny(NumberStyle.Point, NumberStyle.Comma))
        {
            int mark = cell.Contains(NumberStyle.Comma) ? 1 : 0;
            _example[mark] = _doubtful[mark]++ == 0 ? $"{line}: '{Encoding.UTF8.GetString(cell)}'" : _example[mark];
        }
    }

    /// <summary>The user's mark, or else the one that the cells show.</summary>
    /// <param name="given">The user's choice.</param>
    /// <param name="place">The file and the word for a row, such as "data.csv, line".</param>
    /// <param name="notices">Receives what was assumed.</param>
    /// <param name="usual">The style of the file's other tables, which holds where this one shows none.</param>
    public NumberStyle Decide(char? given, string place, List<string> notices, NumberStyle? usual = null)
    {
        if (given is { } chosen)
        {
            return new NumberStyle((byte)chosen, TrustsGroups: true);
        }

        if (_certain[0] + _certain[1] == 0 && usual is { Mark: NumberStyle.Comma } commas)
        {
            return commas;
        }

        if (_certain[0] + _certain[1] == 0 && _doubtful[1] > 0)
        {
            throw new InputException($"{place} {_example[1]} may have a decimal comma or a thousands separator. "
                + "Say which with --decimal, or with decimal = \",\" or decimal = \".\" in the problem file.");
        }

        int mark = _certain[1] > _certain[0] ? 1 : 0, other = 1 - mark;

        // A lone "1,234" among decimal points is as likely a slip as a thousand.
        bool trusted = _certain[other] == 0 && (_grouped[mark] > 0 || _doubtful[other] >= 3);
        if (_doubtful[other] > 0 && _grouped[mark] == 0)
        {
            notices.Add($"{place} {_example[other]} " + (trusted
                ? "was read as having a thousands separator, since other cells have the other decimal mark."
                : "is left unread, since other cells have the other decimal mark. "
                    + "If it has a thousands separator, set 'decimal'."));
        }

        return new NumberStyle(mark == 1 ? NumberStyle.Comma : NumberStyle.Point, trusted);
    }
}
