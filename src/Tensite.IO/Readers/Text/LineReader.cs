namespace Tensite.IO.Readers.Text;

/// <summary>Streams the lines of a text of any length.</summary>
internal sealed class LineReader(DataSource source, bool foldQuotedBreaks = false) : IDisposable
{
    private readonly LineBlocks _blocks = new(source, foldQuotedBreaks);
    private byte[] _buffer = [];
    private int _start, _length, _next, _end;

    /// <summary>Valid until the next line is taken.</summary>
    public ReadOnlySpan<byte> Line => _buffer.AsSpan(_start, _length);

    /// <summary>From 1.</summary>
    public int Number { get; private set; }

    public string Text => TextEncoding.Decode(Line).Trim();

    public string[] Words => Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public bool Next()
    {
        Number += 1 + (foldQuotedBreaks ? Line.Count(LineBlocks.FoldedBreak) : 0);
        while (_next == _end)
        {
            if (_blocks.AtEnd)
            {
                _length = 0;
                return false;
            }

            ReadOnlySpan<byte> block = _blocks.Read(ref _buffer);
            _ = _buffer.AsSpan().Overlaps(block, out _next);
            _end = _next + block.Length;
        }

        ReadOnlySpan<byte> rest = _buffer.AsSpan(_next.._end);
        (_start, _length) = (_next, LineBlocks.TakeLine(ref rest).Length);
        _next = _end - rest.Length;
        return true;
    }

    public void Dispose() => _blocks.Dispose();
}
