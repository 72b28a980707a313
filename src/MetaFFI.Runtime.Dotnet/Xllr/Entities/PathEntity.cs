using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>The member that an entity path names in a module.</summary>
internal sealed class PathEntity(Module module, byte[] utf8Path, Declaration declaration) : Entity(declaration)
{
    protected override Callee Find()
    {
        var path = new EntityPath(System.Text.Encoding.UTF8.GetString(utf8Path));
        return new MemberBinder(module, path, new OverloadChoice(Declaration.Parameters, Declaration.Results)).Bind();
    }
}
