using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Calls;

public readonly record struct Money(decimal Amount)
{
    public static implicit operator Money(decimal amount) => new(amount);
}

/// <summary>Each says which overload it is.</summary>
public static class Overloads
{
    public static string Number(int value) => "int";

    public static string Number(long value) => "long";

    public static string Number(double value) => "double";

    public static string Number(object? value) => "object";

    public static string Small(short value) => "short";

    public static string Small(ulong value) => "ulong";

    public static string Text(string? value) => "string";

    public static string Text(ReadOnlySpan<char> value) => "span";

    public static string Text(char value) => "char";

    public static string Text(object? value) => "object";

    public static string Rest(int first) => "one";

    public static string Rest(int first, int second = 2, int third = 3) => "defaults";

    public static string Rest(params int[] all) => "params";

    public static string Generic<T>(T value) => "T is " + typeof(T).Name;

    public static string Generic<T>(IEnumerable<T> values) => "items are " + typeof(T).Name;

    public static string Generic(string value) => "string";

    public static string Tie(int first, long second) => "first";

    public static string Tie(long first, int second) => "second";

    public static string Paint(Color color) => color.ToString();

    public static string Pay(Money money) => FormattableString.Invariant($"{money.Amount}");

    public static string Collect(
        IList<int> list, ISet<string> set, IReadOnlyDictionary<string, double> map, ImmutableArray<byte> bytes, Queue<int> queue) =>
        FormattableString.Invariant($"{list.Sum()} {set.Count} {map["pi"]} {bytes[1]} {queue.Peek()}");

    public static string Pair((int Count, string Name) pair, ReadOnlyMemory<byte> bytes) => $"{pair.Count} {pair.Name} {bytes.Length}";

    public static string Shout(this Account account, string end = "!") => account.Owner.ToUpperInvariant() + end;
}

public interface IGreeter
{
    string Greet();
}

public static class Sources
{
    public static string? Missing() => null;

    public static IGreeter Hidden() => new Secret();

    public static async Task<int> Later(int value)
    {
        await Task.Delay(5).ConfigureAwait(false);
        return value;
    }

    public static async ValueTask FailLater()
    {
        await Task.Yield();
        throw new TimeoutException("too late");
    }

    public static async Task Nothing() => await Task.Yield();

    public static YieldAwaitable Yield() => Task.Yield();

    public static async IAsyncEnumerable<int> Stream(int count)
    {
        for (int i = 0; i < count; i++)
        {
            yield return await Later(i).ConfigureAwait(false);
        }
    }

    public static (int, string) Tuple() => (1, "one");

    public static Memory<double> Memory() => new double[] { 1, 2 };

    private sealed class Secret : IGreeter
    {
        string IGreeter.Greet() => "from an explicit implementation";
    }
}
