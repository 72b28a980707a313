namespace MetaFFI.Idl.Dotnet.Bounds;

/// <summary>
/// Bounds text that is held at one time. A file stores a name once and may use it a million times, so its size says
/// nothing of this; and the runtime's collector can crash, not throw, when its heap is exhausted.
/// </summary>
internal struct TextBudget(string what, int limit)
{
    private long _spent;

    public static TextBudget ForOneList(string what) => new(what, Limits.ListCharacters);

    public static TextBudget ForManyItems(string what) => new(what, Limits.HeldCharacters);

    /// <summary>For a name and the object that holds it.</summary>
    public string SpendOnItem(string text)
    {
        Spend(text.Length + Limits.CharactersPerItem);
        return text;
    }

    public string Spend(string text)
    {
        Spend(text.Length);
        return text;
    }

    public void Spend(int characters)
    {
        _spent += characters;
        if (_spent > limit)
        {
            throw LimitExceededException.For(what, limit, "characters");
        }
    }
}
