using Fixtures.Dependency;

namespace Fixtures;

/// <summary>
///   Reads a <see cref="List{T}"/> with <see cref="Calculator.Add(int)"/>,
///   or gives <see langword="null"/> if <c>a &lt; b</c>.
/// </summary>
/// <remarks>
/// <para>First paragraph, with <see cref="Calculator">its own words</see>.</para>
/// <para>See <see href="https://example.org/a">the guide</see>.</para>
/// <code>
/// if (ready)
///     Go();
/// </code>
/// <list type="bullet">
/// <item><term>Fast</term><description>No waiting.</description></item>
/// <item><description>Small.</description></item>
/// </list>
/// <list type="number"><item>Één</item><item>Deux</item></list>
/// </remarks>
/// <example>Not part of the comment.</example>
public class Documented
{
    /// <summary>Makes one.</summary>
    public Documented()
    {
    }

    /// <summary>Tells of a change.</summary>
    public event Action? Changed
    {
        add { }
        remove { }
    }

    /// <summary>The size.</summary>
    /// <value>A count of items.</value>
    public int Size { get; set; }

    /// <summary>One item.</summary>
    /// <param name="index">Where it is.</param>
    public int this[int index] => index;

    /// <summary>Divides <paramref name="value"/> as a <typeparamref name="T"/>.</summary>
    /// <param name="value">The number,
    /// <para>on two lines.</para></param>
    /// <param name="rest">What is left.</param>
    /// <returns>The quotient.</returns>
    /// <exception cref="ArgumentException">Not part of the comment.</exception>
    public int Divide<T>(int value, out int rest) => rest = value;
}

/// <summary>Can be run.</summary>
public interface IRunnable
{
    /// <summary>Runs it.</summary>
    void Run();
}

/// <inheritdoc/>
public class Heir : Store<int>, IRunnable
{
    /// <inheritdoc/>
    public Heir()
    {
    }

    /// <inheritdoc/>
    public override string Find(int number) => "";

    /// <inheritdoc/>
    /// <remarks>Own remarks.</remarks>
    public void Run()
    {
    }

    /// <inheritdoc cref="Store{TKey}.Reset"/>
    public void Clear()
    {
    }

    /// <summary>Before. <inheritdoc cref="Run"/> After.</summary>
    public void Wrap()
    {
    }

    /// <inheritdoc/>
    public override int GetHashCode() => 0;

    /// <inheritdoc cref="Pong"/>
    public void Ping()
    {
    }

    /// <inheritdoc cref="Ping"/>
    public void Pong()
    {
    }
}

/// <inheritdoc cref="Store{TKey}"/>
public class Stranger;

/// <inheritdoc/>
public class Runner : IRunnable
{
    public void Run()
    {
    }
}
