using System.Text;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Parquet;

/// <summary>A struct in Thrift's compact protocol. Its fields are found by their numbers.</summary>
internal sealed class Thrift
{
    private const int True = 1, False = 2, Int8 = 3, Int16 = 4, Int32 = 5, Int64 = 6, Real = 7, Text = 8, List = 9, Struct = 12;

    private readonly Dictionary<long, object?> _fields = [];
    private readonly ByteScanner _bytes;

    public Thrift(ByteScanner bytes, int depth = 0)
    {
        _bytes = bytes;

        // The high half of a field's first byte is the step to its number, and a Boolean's value is its type.
        for (long number = 0; bytes.Take(1)[0] is not 0 and var head;)
        {
            number = head >> 4 == 0 ? Signed(bytes) : number + (head >> 4);
            int type = head & 15;
            _fields[number] = type is True or False ? type == True : Value(type, depth);
        }
    }

    public static long Unsigned(ByteScanner bytes)
    {
        long value = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7)
        {
            next = bytes.Take(1)[0];
            value |= (next & 0x7FL) << shift;
        }

        return value;
    }

    /// <summary>The sign is in the lowest bit.</summary>
    public static long Signed(ByteScanner bytes)
    {
        long zigzag = Unsigned(bytes);
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    public int Count(int field) => _fields.GetValueOrDefault(field) is long value and >= 0 and <= int.MaxValue
        ? (int)value
        : throw Invalid();

    public long? Integer(int field) => _fields.GetValueOrDefault(field) as long?;

    public string Name(int field) => _fields.GetValueOrDefault(field) as string ?? throw Invalid();

    public List<Thrift> Structs(int field) => _fields.GetValueOrDefault(field) as List<Thrift> ?? throw Invalid();

    /// <summary>The number of the one field of a union.</summary>
    public long Choice() => _fields.Keys.FirstOrDefault();

    public bool? Flag(int field) => _fields.GetValueOrDefault(field) as bool?;

    public Thrift? Inner(int field) => _fields.GetValueOrDefault(field) as Thrift;

    private InputException Invalid() => Damage.At(_bytes.Place, "its Parquet metadata is not valid");

    private object? Value(int type, int depth)
    {
        Limits.CheckNesting(depth, _bytes.Place);
        switch (type)
        {
            case Int16 or Int32 or Int64:
                return Signed(_bytes);
            case Struct:
                return new Thrift(_bytes, depth + 1);
            case Text:
                return Encoding.UTF8.GetString(_bytes.Take(Unsigned(_bytes)));
            case True or False or Int8 or Real:
                _ = _bytes.Take(type == Real ? 8 : 1);
                return null;
            case List:
                int head = _bytes.Take(1)[0];
                List<Thrift> structs = [];
                for (long left = head >> 4 == 15 ? Unsigned(_bytes) : head >> 4; left != 0; left--)
                {
                    if (Value(head & 15, depth + 1) is Thrift item)
                    {
                        structs.Add(item);
                    }
                }

                return structs;
            default:
                throw Invalid();
        }
    }
}
