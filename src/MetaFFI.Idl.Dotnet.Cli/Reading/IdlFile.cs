using System.Text.Json;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Reading;

/// <summary>Reads saved IDL back into the model.</summary>
internal sealed class IdlFile(string path)
{
    private static readonly Dictionary<string, Tag> TagsByKey = Enum.GetValues<Tag>().ToDictionary(tag => tag.Key());

    /// <summary>Null where the path is not a JSON file, and so is an input to extract.</summary>
    public static IdlDocument? TryLoad(string path)
    {
        if (DiskFile.IfExists(path) is not { } file
            || file.Read(FileKinds.Detect) is FileKind.Managed or FileKind.Archive or FileKind.TruncatedHeader)
        {
            return null;
        }

        using NativeBuffer content = file.ReadAll();
        try
        {
            ReadOnlySpan<byte> text = TextEncoding.ToUtf8(content.Memory).Span;
            return text.TrimStart(" \t\r\n"u8) is [(byte)'{', ..] ? new IdlFile(file.Path).Parse(text) : null;
        }
        catch (MalformedXmlException)
        {
            return null;
        }
    }

    public IdlDocument Parse(ReadOnlySpan<byte> json)
    {
        SavedIdl idl;
        try
        {
            idl = Present(JsonSerializer.Deserialize(json, SavedIdlContext.Default.SavedIdl));
        }
        catch (JsonException error)
        {
            string place = $"{error.Path} (line {error.LineNumber + 1})";
            throw ExtractionException.For(path, $"not a whole IDL file: it is cut short, or is not as IDL should be, at {place}", error);
        }

        return idl.TargetLanguage == "dotnet"
            ? new IdlDocument(new IdlSource(idl.IdlSource, "", path, ""), All(idl.Modules, ModuleOf))
            : throw ExtractionException.For(path, $"this is IDL for '{idl.TargetLanguage}', not for .NET");
    }

    /// <summary>The serializer checks that properties are not null, but not the items of a collection.</summary>
    private T Present<T>(T? item) => item ?? throw ExtractionException.For(path, "not a whole IDL file: a list or a tag holds a null");

    private TModel[] All<TSaved, TModel>(TSaved?[] items, Func<TSaved, TModel> read) =>
        Array.ConvertAll(items, item => read(Present(item)));

    private IdlModule ModuleOf(SavedModule module) => new(
        module.Name,
        "",
        All(module.Functions, FunctionOf),
        All(module.Classes, ClassOf),
        All(module.Globals, FieldOf),
        new(new IdlModuleSummary(TagsOf(module.Tags), [])));

    private IdlClass ClassOf(SavedClass saved)
    {
        EntityPath own = PathOf(saved.EntityPath);
        var releaser = new IdlFunction("", "", Tags.None, EntityPaths.OfReleaser(own), [], []);
        IdlFunction[] constructors = All(saved.Constructors, FunctionOf);
        IdlFunction[] methods = All(saved.Methods, FunctionOf);
        return new IdlClass(saved.Name, "", TagsOf(saved.Tags), own, constructors, releaser, methods, All(saved.Fields, FieldOf));
    }

    private IdlFunction FunctionOf(SavedFunction saved) => new(
        saved.Name,
        "",
        TagsOf(saved.Tags),
        PathOf(saved.EntityPath),
        All(saved.Parameters, ArgumentOf),
        All(saved.ReturnValues, ArgumentOf),
        saved.OverloadIndex);

    private IdlField FieldOf(SavedField saved) => new(
        new IdlArgument(saved.Name, new IdlType(IdlKind.Any, 0, saved.TypeAlias), "", TagsOf(saved.Tags)),
        saved.Getter is null ? null : FunctionOf(saved.Getter),
        saved.Setter is null ? null : FunctionOf(saved.Setter));

    private IdlArgument ArgumentOf(SavedArgument saved)
    {
        IdlKind kind = Enum.TryParse(saved.Type.Split('_')[0], ignoreCase: true, out IdlKind known) ? known : IdlKind.Handle;
        return new IdlArgument(saved.Name, new IdlType(kind, saved.Dimensions, saved.TypeAlias), "", TagsOf(saved.Tags), saved.IsOptional);
    }

    private Tags TagsOf(Dictionary<string, string?> saved) =>
        saved.Where(pair => TagsByKey.ContainsKey(pair.Key))
            .Aggregate(Tags.None, (tags, pair) => tags.With(TagsByKey[pair.Key], Present(pair.Value)));

    private EntityPath PathOf(Dictionary<string, string?> saved)
    {
        string? Part(string key) => saved.TryGetValue(key, out string? value) ? Present(value) : null;
        bool isSetter = Part(PathKeys.Setter) is not null;
        (EntityKind kind, string? member) = (Part(PathKeys.Callable), Part(PathKeys.Field), Part(PathKeys.Property)) switch
        {
            ({ } callable, _, _) => (EntityKind.Callable, callable),
            (_, { } field, _) => (isSetter ? EntityKind.FieldSetter : EntityKind.FieldGetter, field),
            (_, _, { } property) => (isSetter ? EntityKind.PropertySetter : EntityKind.PropertyGetter, property),
            _ => (Part(PathKeys.Release) is null ? EntityKind.Class : EntityKind.Release, null),
        };
        bool needsInstance = Part(PathKeys.InstanceRequired) is not null;
        (string assembly, string @class) = (Part(PathKeys.Assembly) ?? "", Part(PathKeys.Class) ?? "");
        return new EntityPath(assembly, @class, kind, member, Part(PathKeys.Signature), needsInstance);
    }
}
