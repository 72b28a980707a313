using System.Collections;
using System.Dynamic;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Shop;

public enum Grade { None, Low, High }

[Flags]
public enum Days : byte { Monday = 1, Tuesday = 2, Friday = 16 }

public interface IPriced
{
    decimal Price { get; }

    string Label() => $"costs {Price}";
}

public struct Spot
{
    public int X { get; set; }

    public void Move() => X++;
}

/// <summary>One of each thing that the Python package gives a spelling of its own.</summary>
public class Basket(string owner = "nobody", int size = 1) : IPriced, IDisposable
{
    public const int Limit = 10;

    public event Action<int>? Changed;

    public static event Action? Emptied;

    public static string Currency { get; set; } = "EUR";

    public string Owner => owner;

    public int Size { get; set; } = size;

    public bool IsGift { get; init; }

    public bool IsDisposed { get; private set; }

    public Spot Place { get; set; }

    public object? Tag { get; set; }

    decimal IPriced.Price => 2.50m;

    public string this[int row, int column] => $"{row}/{column}";

    public static Basket operator +(Basket basket, int more) => new(basket.Owner, basket.Size + more);

    public static Basket operator +(int more, Basket basket) => basket + (10 * more);

    public static explicit operator int(Basket basket) => basket.Size;

    public static void Empty() => Emptied?.Invoke();

    public int Grow(int by)
    {
        Size += by;
        Changed?.Invoke(Size);
        return Size;
    }

    public int Plus(int more) => Size + more;

    public void Deconstruct(out string name, out int count) => (name, count) = (Owner, Size);

    public void Dispose()
    {
        IsDisposed = true;
        GC.SuppressFinalize(this);
    }

    public override string ToString() => $"basket of {Owner}";

    public class Lid;
}

public class Gate;

public static class Extensions
{
    public static string Shout(this Basket basket) => basket.Owner.ToUpperInvariant();

    public static double Plus(this Basket basket, double more) => -more;

    public static TaskAwaiter<int> GetAwaiter(this Gate gate) => Task.Run(() => 7).GetAwaiter();

    public static IEnumerator<int> GetEnumerator(this Gate gate) => Enumerable.Range(1, 2).GetEnumerator();
}

public static class Take
{
    public static object? Same(object? value) => value;

    public static T Echo<T>(T value) => value;

    public static string Kind(object? value) => value?.GetType().ToString() ?? "null";

    public static string Name(Type type) => type.Name;

    public static string Text(string text) => text;

    public static byte Byte(byte value) => value;

    public static string Pick(int value) => "int";

    public static string Pick(long value) => "long";

    public static string Pick(double value) => "double";

    public static string Pick(string value) => "string";

    public static string Pick(bool value) => "bool";

    public static string Pick(Grade value) => "grade";

    public static string Pick(Basket value) => "basket";

    public static string Pick(object value) => "object";

    public static string Tie(IPriced value) => "priced";

    public static string Tie(IDisposable value) => "disposable";

    public static string Optional(int a, int b = 2, string @from = "c") => $"{a} {b} {@from}";

    public static void Out(out int value) => value = 3;

    public static int Swap(ref int a, ref int b)
    {
        (a, b) = (b, a);
        return a + b;
    }

    public static int Length(ReadOnlySpan<byte> bytes) => bytes.Length;

    public static void Fill(Span<int> numbers) => numbers.Fill(7);

    public static void FillArray(double[,] numbers) => numbers[1, 0] = numbers[0, 1];

    public static async Task FillLater(byte[] bytes)
    {
        await Task.Delay(20);
        bytes[0] = 9;
    }

    public static Memory<byte> Keep(Memory<byte> memory) => memory;

    public static int First(IEnumerable<int> numbers) => numbers.First();

    public static int Twice(IEnumerable<int> numbers) => numbers.Sum() + numbers.Count();

    public static int Total(Dictionary<string, int[]> groups, HashSet<int> more) => groups.Values.Sum(each => each.Sum()) + more.Sum();

    public static int Apply(Func<int, int> function, int value) => function(value);

    public static int Repeat(Func<int, int> function, int times)
    {
        int sum = 0;
        for (int i = 0; i < times; i++)
        {
            sum += function(i & 1);
        }

        return sum;
    }

    public static int Compare(IComparer<int> comparer, int times) => Repeat(number => comparer.Compare(number, 0), times);

    public static List<int> Numbers(int count) => [.. Enumerable.Range(0, count)];

    public static string Catch(Action action)
    {
        try
        {
            action();
            return "nothing";
        }
        catch (ArgumentException error)
        {
            return $"caught {error.Message}";
        }
    }

    public static void Fail() => throw new InvalidOperationException("outer", new FormatException("inner"));

    public static async Task<string> Await(Func<Task<int>> work)
    {
        try
        {
            return $"gave {await work()}";
        }
        catch (OperationCanceledException)
        {
            return "cancelled";
        }
    }

    public static int Block(Func<Task<int>> work) => work().Wait(4500) ? 1 : 0;

    public static async IAsyncEnumerable<int> Count(int last)
    {
        for (int i = 1; i <= last; i++)
        {
            await Task.Yield();
            yield return i;
        }
    }

    public static object Anonymous() => new { Age = 3 };

    public static object Dynamic() => new Echoing();

    public static IEnumerable Hidden() => Enumerable.Range(1, 3).Select(number => number * 2);

    public static string Show<T>(Expression<Func<Parcel, T>> expression) => $"{expression.Body} : {typeof(T).Name}";

    public static T Run<T>(Expression<Func<Parcel, T>> expression) => expression.Compile()(new Parcel());

    public static T Make<T>()
        where T : new() => new();

    private sealed class Echoing : DynamicObject
    {
        public override bool TryGetMember(GetMemberBinder binder, out object? result)
        {
            result = binder.Name;
            return binder.Name.StartsWith('A');
        }
    }
}

public class Parcel
{
    public string Name { get; set; } = "tea";

    public int Weight { get; set; } = 7;

    public int? Slot { get; set; }

    public decimal Price { get; set; } = 2.5m;

    public Grade Grade { get; set; } = Grade.High;

    public DateTime Sent { get; set; } = new(2020, 1, 2);

    public List<string> Tags { get; } = ["hot", "green"];
}

public abstract class Till
{
    protected Till(string name)
    {
        Name = name;
        Greeting = Greet();
    }

    public abstract event Action Rang;

    public string Name { get; }

    public string Greeting { get; }

    public abstract int Count { get; set; }

    protected int Secret => 42;

    public virtual string this[int row, int column] => "base";

    public virtual string Greet() => $"hello {Name}";

    public virtual string Add(int number) => "number";

    public virtual string Add(string text) => "text";

    public virtual T Pass<T>(T value) => default!;

    public virtual bool TrySplit(ref int number, out string rest)
    {
        rest = "";
        return false;
    }

    public virtual int Read(Span<byte> into, ReadOnlySpan<char> hint) => 0;

    public virtual Task<int> Fetch() => Task.FromResult(0);

    public string Plain() => "plain";

    public string Use()
    {
        int number = 5;
        Span<byte> bytes = stackalloc byte[2];
        Count += 1;
        Rang += () => { };
        bool isSplit = TrySplit(ref number, out string rest);
        return $"{Add(1)} {Add("a")} {Pass(2.5)} {Pass("p")} {isSplit} {number} {rest} {Read(bytes, "hi")} {bytes[1]} {Count} {this[1, 2]} {Hook()}";
    }

    public async Task<int> UseAsync() => await Fetch() + 1;

    protected virtual string Hook() => "hook";
}
