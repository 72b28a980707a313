using System.Runtime.CompilerServices;

namespace Calls;

public enum Color : byte
{
    Red,
    Green,
}

public struct Counter
{
    public int Count;

    public void Bump() => Count++;
}

/// <summary>Each gives back what it got.</summary>
public static unsafe class Echo
{
    public static bool Bool(bool value) => value;

    public static sbyte SByte(sbyte value) => value;

    public static byte Byte(byte value) => value;

    public static short Short(short value) => value;

    public static ushort UShort(ushort value) => value;

    public static int Int(int value) => value;

    public static uint UInt(uint value) => value;

    public static long Long(long value) => value;

    public static ulong ULong(ulong value) => value;

    public static nint NInt(nint value) => value;

    public static nuint NUInt(nuint value) => value;

    public static float Float(float value) => value;

    public static double Double(double value) => value;

    public static decimal Decimal(decimal value) => value;

    public static char Char(char value) => value;

    public static string? Text(string? value) => value;

    public static Color Enum(Color value) => value;

    public static int? Maybe(int? value) => value;

    public static object? Any(object? value) => value;

    public static Counter Struct(Counter value) => value;

    public static Account? Account(Account? value) => value;

    public static byte[] Bytes(byte[] value) => value;

    public static bool[] Bools(bool[] value) => value;

    public static char[] Chars(char[] value) => value;

    public static int[]? Ints(int[]? value) => value;

    public static uint[] UInts(uint[] value) => value;

    public static double[] Doubles(double[] value) => value;

    public static Color[] Enums(Color[] value) => value;

    public static string?[] Texts(string?[] value) => value;

    public static object?[] Objects(object?[] value) => value;

    public static Account[] Accounts(Account[] value) => value;

    public static int[][] Jagged(int[][] value) => value;

    public static byte[][] ByteRows(byte[][] value) => value;

    public static double[,] Grid(double[,] value) => value;

    public static int[][,] Grids(int[][,] value) => value;

    public static ReadOnlySpan<int> Span(ReadOnlySpan<int> value) => value;

    public static ReadOnlySpan<char> TextSpan(ReadOnlySpan<char> value) => value;

    public static int* Pointer(int* value) => value;

    public static int*[] Pointers(int*[] value) => value;

    public static string TypeOf(object? value) => value?.GetType().Name ?? "null";
}

public class Account(string owner)
{
    public static int Opened;

    public event Action<string>? Changed;

    public string Owner => owner;

    public int Balance { get; set; }

    public int Deposit(int amount)
    {
        Balance += amount;
        Changed?.Invoke($"{owner}: {Balance}");
        return Balance;
    }

    public override string ToString() => $"account of {owner}";
}

public static class Passing
{
    public static string Greet(string name, string greeting = "Hello", int times = 1, Color color = Color.Green, decimal fee = 1.5m) =>
        FormattableString.Invariant($"{greeting} {name} x{times} {color} {fee}");

    public static int Double(Span<int> values)
    {
        foreach (ref int value in values)
        {
            value *= 2;
        }

        return values.Length;
    }

    public static void Skip(ref ReadOnlySpan<char> text, out ReadOnlySpan<char> skipped)
    {
        skipped = text[..1];
        text = text[1..];
    }

    public static Account Open(out string text)
    {
        text = "a\0b";
        return new Account("nobody");
    }

    public static string Join(params ReadOnlySpan<string> parts) => string.Join('+', parts);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int Fail(string message) => throw new InvalidOperationException(message, new FormatException("the inner cause"));
}

public delegate bool Parser(string text, out int number);

public static class Callbacks
{
    public static int Apply(Func<int, int> function, int value) => function(value);

    public static void Run(Action action) => action();

    public static int OnThePool(Func<int, int> function, int value)
    {
        var result = new TaskCompletionSource<int>();
        ThreadPool.QueueUserWorkItem(_ => result.SetResult(function(value)));
        return result.Task.Result;
    }

    public static string Catch(Action action)
    {
        try
        {
            action();
            return "nothing";
        }
        catch (Exception error)
        {
            return error.Message;
        }
    }

    public static int Parse(Parser parser, string text) => parser(text, out int number) ? number : -1;

    public static Func<int, int> Adder(int amount) => value => value + amount;
}
