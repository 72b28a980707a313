using System.Diagnostics.Contracts;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fixtures.Dependency;
using Fixtures.Kinds;

namespace Fixtures;

public class Calculator
{
    public static int Instances;
    public readonly int Start;
    public int Total;

    private readonly int[] _memory = new int[4];

    public Calculator()
    {
    }

    public Calculator(int start) => Start = Total = start;

    public Calculator(string start, out bool parsed) => parsed = int.TryParse(start, out Total);

    public event Transform? Changed;

    public static string Mode { get; set; } = "plain";

    public int Doubled => 2 * Total;

    public int Secret
    {
        set => Total = -value;
    }

    public string Label { get; init; } = "";

    [IndexerName("Slot")]
    public int this[int index]
    {
        get => _memory[index];
        set => _memory[index] = value;
    }

    public static Calculator operator +(Calculator left, Calculator right) => new(left.Total + right.Total);

    public static explicit operator int(Calculator value) => value.Total;

    public static explicit operator checked int(Calculator value) => value.Total + 1;

    public static explicit operator string(Calculator value) => $"={value.Total}";

    public static string Add(string a, string b) => a + b;

    public static double Add(double a, double b) => a + b;

    public static int Add(int a, int b) => a + b;

    public int Add(int amount) => Total = Changed?.Invoke(Total + amount) ?? Total + amount;

    public static bool TryHalve(int value, out int result)
    {
        result = value / 2;
        return value % 2 == 0;
    }

    public static void Swap(ref int left, ref int right) => (left, right) = (right, left);

    public static int Split(out string sign, in int value)
    {
        sign = value < 0 ? "-" : "+";
        return Math.Abs(value);
    }

    public static int Sum(params int[] values) => values.Sum();

    public static Level Raise(Level level) => level + 1;

    public ref int First() => ref _memory[0];
}

public unsafe class Parameters
{
    public void Fill(Span<byte> buffer, ReadOnlySpan<byte> source) => source.CopyTo(buffer);

    public void Peek(ref readonly int value)
    {
    }

    public void OutArray([Out] int[] values, [In, Out] ref int count, string[] last)
    {
    }

    public void ParamsSpan(params ReadOnlySpan<string> values)
    {
    }

    public void Defaults<T>(
        int count = -3, string text = "a\"b\n", string? nothing = null, double ratio = 1.5, decimal price = 2.50m, char mark = '\'',
        bool flag = true, Point point = default, T? item = default, int? maybe = null, DayOfWeek day = DayOfWeek.Friday, float limit = float.NegativeInfinity)
    {
    }

    public void Date([Optional, DateTimeConstant(630823790450000000)] DateTime when)
    {
    }

    public void OptionalFirst([Optional, DefaultParameterValue(4)] int first, int second, int third = 5)
    {
    }

    public int Clashes(int result, int this_instance, ref int value, int value_out) => 0;

    public void Call(delegate*<int, void> callback)
    {
    }

    public void Call(delegate*<long, void> callback)
    {
    }

    public void Call()
    {
    }

    public void Only(delegate*<void> callback, int count)
    {
    }

    public void Walk(Cursor cursor)
    {
    }

    public void Variadic(int first, __arglist)
    {
    }

    public void Matrix(int[,] cells, int*[] rows)
    {
    }

    [Level(Level.High)]
    public Task Run() => Task.CompletedTask;

    [Pure]
    public ValueTask<List<int>> Load() => new([]);
}

public static class Constants
{
    public const int Answer = 42;
    public const ulong Largest = ulong.MaxValue;
    public const double NotANumber = double.NaN;
    public const double NegativeZero = -0.0;
    public const float Tenth = 0.1f;
    public const decimal Price = -79228162514264337593543950.335m;
    public const char Half = '\uD800';
    public const string Text = "é\t\uDC00😀\\";
    public const string? Nothing = null;
    public static readonly int NotConstant = Environment.ProcessorCount;
}

public class Settings
{
    public required string Name { get; set; }
}

public class Base
{
    public virtual int Both { get; set; }

    public virtual int this[string key]
    {
        get => key.Length;
        set => Both = value;
    }

    public int Hidden() => 1;

    public int Kept(int value) => value;
}

public class Derived : Base
{
    public override int Both => base.Both + 100;

    public override int this[string key] => -1;

    public new int Hidden() => 2;

    public int Kept(string value) => value.Length;
}

public static class Native
{
    [DllImport("libm.so.6", EntryPoint = "cos")]
    public static extern double Cosine(double angle);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)], EntryPoint = "fixture_twice")]
    public static int Twice(int value) => 2 * value;
}

public static class Extensions
{
    public static int Classic(this string text) => text.Length;

    extension(string text)
    {
        /// <summary>Whether there is nothing to read.</summary>
        public bool IsBlank => text.Trim().Length == 0;

        public static string Greeting() => "hello";

        public string Twice() => text + text;
    }

    extension<T>(List<T> list)
    {
        public T Head => list[0];
    }
}
