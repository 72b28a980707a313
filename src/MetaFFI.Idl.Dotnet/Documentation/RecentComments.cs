using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>Keeps long comments for one thread, so that one that is inherited many times is rendered once.</summary>
internal sealed class RecentComments
{
    private const int FewestCharacters = 1024;
    private const int MostCharactersKept = 4 * Limits.CommentCharacters;

    private readonly Dictionary<(DocFile, string), DocComment> _kept = [];
    private long _characters;

    public DocComment? Find(DocFile file, string documentationId, ModuleNotes notes)
    {
        if (_kept.TryGetValue((file, documentationId), out DocComment? comment))
        {
            return comment;
        }

        comment = file.Find(documentationId, notes);
        if (comment is { Length: >= FewestCharacters and int length })
        {
            if (_characters > MostCharactersKept)
            {
                _kept.Clear();
                _characters = 0;
            }

            _kept[(file, documentationId)] = comment;
            _characters += length + documentationId.Length;
        }

        return comment;
    }
}
