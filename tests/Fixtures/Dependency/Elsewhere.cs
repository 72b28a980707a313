namespace Fixtures.Dependency;

public enum Level : short
{
    Low,
    High,
}

public delegate void Notify(string message);

public struct Size
{
    public int Width;
}

public static class Outer
{
    public enum Nested : byte
    {
        One = 1,
    }
}

[AttributeUsage(AttributeTargets.All)]
public sealed class LevelAttribute(Level level) : Attribute
{
    public Level Level => level;
}

/// <summary>A store from another assembly.</summary>
public abstract class Store<TKey>
{
    /// <summary>Opens the store.</summary>
    protected Store()
    {
    }

    /// <summary>Finds a value.</summary>
    /// <param name="key">What to look for.</param>
    /// <returns>The value that was found.</returns>
    public abstract string Find(TKey key);

    /// <summary>Forgets everything.</summary>
    /// <remarks>It cannot be undone.</remarks>
    public static void Reset()
    {
    }

    public TKey? Last { get; set; }
}
