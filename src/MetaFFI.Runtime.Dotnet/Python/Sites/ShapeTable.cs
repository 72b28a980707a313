using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Loading;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

internal delegate nint QuickThunk(ref CallFrame frame);

/// <summary>
/// A token says as much of a Python value as an <see cref="Argument"/> would: its kind, with a number's range above that.
/// That of a wrapper is its type's key, and that of an enum's member its class; both are addresses, and so larger than any other.
/// </summary>
internal enum TokenKind
{
    Unknown,
    Integer,
    Real,
    Text,
    Letter,
    Bool,
    None,
    Address,
}

/// <summary>The tokens of a call's receiver and arguments, and the thunk for them.</summary>
internal sealed class Shape(nint[] tokens, Shape? next)
{
    /// <summary>Compiling takes as long as some hundred calls through the binder, and most shapes come only a few times.</summary>
    private const int CallsBeforeCompiling = 16;

    private int _calls;

    public nint[] Tokens => tokens;

    public Shape? Next => next;

    public QuickThunk? Thunk { get; set; }

    public void NoteCall(Invoker invoker, bool hasReceiver)
    {
        if (_calls <= CallsBeforeCompiling && _calls++ == CallsBeforeCompiling)
        {
            Thunk = QuickEmitter.TryCompile(invoker, tokens, hasReceiver);
        }
    }
}

/// <summary>The shapes that a site has met. It compares all tokens, and forgets all when a module is opened.</summary>
internal unsafe struct ShapeTable
{
    private const int KindBits = 3;
    private const int Buckets = 16;
    private const nint LargestSmallToken = 1 << 16;

    private Shape?[]? _buckets;
    private int _generation;

    public static TokenKind KindOf(nint token) =>
        token > LargestSmallToken ? TokenKind.Address : (TokenKind)(token & ((1 << KindBits) - 1));

    /// <summary>Fills the frame's bits. Null where the values have no shape, so that each such call needs the binder.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Shape? Find(ref CallFrame frame, bool hasReceiver)
    {
        int first = hasReceiver ? 1 : 0;
        int count = first + frame.Count;
        if (frame.Keywords != 0 || count > CallFrame.MostQuickValues)
        {
            return null;
        }

        Unsafe.SkipInit(out InlineArray8<nint> tokens);
        nint hash = 0;
        for (int i = 0; i < count; i++)
        {
            nint token = tokens[i] = TokenOf(i < first ? frame.Self : frame.Arguments[i - first], out frame.Bits[i]);
            hash = (hash * 3) + token + (token >> 7);
            if (token == 0)
            {
                return null;
            }
        }

        if (_buckets is null || _generation != Modules.Generation)
        {
            (_buckets, _generation) = (new Shape?[Buckets], Modules.Generation);
        }

        ref Shape? bucket = ref _buckets[(hash ^ (hash >> 4)) & (Buckets - 1)];
        for (Shape? shape = bucket; shape is not null; shape = shape.Next)
        {
            nint[] known = shape.Tokens;
            int same = 0;
            while (same < known.Length && same < count && known[same] == tokens[same])
            {
                same++;
            }

            if (same == count && known.Length == count)
            {
                return shape;
            }
        }

        return bucket = new Shape(((ReadOnlySpan<nint>)tokens)[..count].ToArray(), bucket);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint TokenOf(nint value, out long bits)
    {
        nint type = Py.TypeOf(value);
        if (type == Py.IntType)
        {
            int overflow;
            bits = PyLong_AsLongLongAndOverflow(value, &overflow);
            return overflow != 0 ? 0 : Token(TokenKind.Integer, Numbers.RangeOf(bits));
        }

        return Py.TypeOf(type) == Wrappers.PlainMetaclass ? TokenOfWrapper(value, out bits) : TokenOfOther(value, type, out bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint TokenOfWrapper(nint value, out long bits)
    {
        bits = ((Wrapper*)value)->Handle;
        return ((Wrapper*)value)->TypeKey is var key and > Wrapper.Literal ? key : 0;
    }

    private static nint TokenOfOther(nint value, nint type, out long bits)
    {
        bits = value == Py.True ? 1 : 0;
        if (type == Py.TextType)
        {
            bool isLetter = PyUnicode_GetLength(value) == 1 && PyUnicode_ReadChar(value, 0) <= char.MaxValue;
            return Token(isLetter ? TokenKind.Letter : TokenKind.Text);
        }

        if (type == Py.FloatType)
        {
            double real = PyFloat_AsDouble(value);
            bits = BitConverter.DoubleToInt64Bits(real);
            return Token(TokenKind.Real, Numbers.RangeOf(real));
        }

        return type == Py.BoolType ? Token(TokenKind.Bool)
            : value == Py.None ? Token(TokenKind.None)
            : Wrappers.IsWrapper(value) ? TokenOfWrapper(value, out bits)
            : ClassTable.Find(type) is { Type.IsEnum: true } ? type
            : 0;
    }

    private static nint Token(TokenKind kind, NumberRange range = NumberRange.None) => ((nint)range << KindBits) | (nint)kind;
}
