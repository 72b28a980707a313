using Fixtures.Dependency;
using Fixtures.Kinds;

namespace Fixtures;

public unsafe class Types<T, TStruct>
    where TStruct : struct
{
    public T? MaybeT;
    public T[] Items = [];
    public TStruct?[] MaybeStructs = [];
    public TStruct Plain;
}

public unsafe class Types
{
    public bool Bool;
    public sbyte SByte;
    public byte Byte;
    public short Short;
    public ushort UShort;
    public int Int;
    public uint UInt;
    public long Long;
    public ulong ULong;
    public float Float;
    public double Double;
    public char Char;
    public string String = "";
    public nint NInt;
    public nuint NUInt;
    public Access OwnEnum;
    public Level ForeignEnum;
    public Outer.Nested ForeignNestedEnum;
    public DayOfWeek ForwardedEnum;
    public Level[] Enums = [];
    public object Object = new();
    public dynamic Dynamic = 1;
    public List<dynamic[]> Dynamics = [];
    public int? MaybeInt;
    public string? MaybeString;
    public string?[] MaybeStrings = [];
    public int[][] Jagged = [];
    public int[,] Grid = new int[0, 0];
    public double[][,] Grids = [];
    public char[] Chars = [];
    public nuint[] Sizes = [];
    public object[] Objects = [];
    public Transform OwnDelegate = x => x;
    public Notify? ForeignDelegate;
    public Func<int, string>? GenericDelegate;
    public Transform[] Delegates = [];
    public int* Pointer;
    public void** Pointers;
    public delegate*<ref int, in long, out string, void> FunctionPointer;
    public delegate* unmanaged[Cdecl]<int, int> NativeFunctionPointer;
    public decimal Decimal;
    public Size ForeignStruct;
    public List<string> List = [];
    public Dictionary<string, int?>.KeyCollection? Keys;
    public (int Count, string Name) Tuple;
    public (int A, (int B, int C) Inner, int, int, int, int, int, int H, (int, int J) I) LongTuple;
    public volatile int Volatile;

    public ReadOnlySpan<char> Text => "text";

    public ReadOnlySpan<byte> Bytes => [1];

    public Span<int[]> Rows => [];

    public class Nested
    {
        public string? First;
        public string? Second;
        public string Third = "";

        public string? Echo(string? first, string? second, string third) => first;
    }
}

public unsafe struct Buffer
{
    public fixed byte Data[4];
}
