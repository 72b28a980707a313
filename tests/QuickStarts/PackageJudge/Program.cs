using System.Globalization;
using System.Text;
using Dapper;
using FluentValidation;
using ICSharpCode.SharpZipLib.Zip;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Newtonsoft.Json;
using Polly;
using Polly.Retry;
using Scriban;
using Scriban.Runtime;
using SkiaSharp;
using UnitsNet;
using UnitsNet.Units;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
Dictionary<string, Action> quickStarts = new()
{
    ["skia_sharp"] = UseSkiaSharp,
    ["sharp_zip_lib"] = UseSharpZipLib,
    ["units_net"] = UseUnitsNet,
    ["polly"] = () => UsePolly().Wait(),
    ["scriban"] = UseScriban,
    ["dapper"] = UseDapper,
    ["fluent_validation"] = UseFluentValidation,
    ["bogus"] = UseBogus,
    ["entity_framework"] = UseEntityFramework,
    ["dependency_injection"] = UseDependencyInjection,
    ["serializers"] = UseSerializers,
};
quickStarts[args[0]]();

static void Print(params object?[] values) => Console.WriteLine(string.Join(' ', values));

static void UseSkiaSharp()
{
    using var surface = SKSurface.Create(new SKImageInfo(64, 48));
    surface.Canvas.Clear(SKColors.White);
    surface.Canvas.DrawCircle(32, 24, 10.5f, new SKPaint { Color = SKColors.Red, IsAntialias = true });
    byte[] png = surface.Snapshot().Encode(SKEncodedImageFormat.Png, 100)!.ToArray();
    SKBitmap bitmap = SKBitmap.Decode(png)!;
    Print(png.Length, bitmap.Width, bitmap.GetPixel(32, 24), bitmap.GetPixel(0, 0));
}

static void UseSharpZipLib()
{
    using (var output = new ZipOutputStream(File.Create("notes.zip")))
    {
        output.PutNextEntry(new ZipEntry("notes.txt"));
        output.Write("tea and milk"u8.ToArray(), 0, 12);
    }

    using var archive = new ZipInputStream(File.OpenRead("notes.zip"));
    Print(archive.GetNextEntry().Name);
    byte[] buffer = new byte[100];
    int count = archive.Read(buffer, 0, buffer.Length);
    Print(Encoding.UTF8.GetString(buffer, 0, count));
}

static void UseUnitsNet()
{
    Length total = Length.FromMeters(1500) + Length.FromKilometers(2);
    Print(total.Kilometers, total > Length.FromMiles(2));
    Print(total.ToUnit(LengthUnit.Mile).ToString("F2", CultureInfo.InvariantCulture));
    Print((2 * total / Duration.FromHours(2)).KilometersPerHour);
    Print(Quantity.From(3, LengthUnit.Foot).ToUnit(LengthUnit.Inch));
}

static async Task UsePolly()
{
    static ValueTask Report(OnRetryArguments<object> tried)
    {
        Print("retry", tried.AttemptNumber);
        return default;
    }

    int attempts = 0;
    string Flaky() => ++attempts % 3 != 0 ? throw new IOException("not yet") : $"done at {attempts}";
    var retry = new RetryStrategyOptions { MaxRetryAttempts = 3, Delay = TimeSpan.FromMilliseconds(5), OnRetry = Report };
    ResiliencePipeline pipeline = new ResiliencePipelineBuilder().AddRetry(retry).Build();
    Print(pipeline.Execute(Flaky));
    Print(await pipeline.ExecuteAsync(async token =>
    {
        await Task.Delay(1, token);
        return Flaky();
    }));
}

static void UseScriban()
{
    var model = new Dictionary<string, object> { ["name"] = "Zoë", ["items"] = new List<object> { "tea", "milk" } };
    Print(Template.Parse("{{ name }}:{{ for item in items }} {{ item }}{{ end }}").Render(model));
    var functions = new ScriptObject();
    functions.Import("twice", new Func<int, int>(number => 2 * number));
    var context = new TemplateContext();
    context.PushGlobal(functions);
    Print(Template.Parse("{{ twice 21 }}").Render(context));
}

static void UseDapper()
{
    using var connection = new SqliteConnection("Data Source=:memory:");
    connection.Open();
    connection.Execute("create table Dog (Name text, Age integer)");
    connection.Execute("insert into Dog values (@name, @age)", new { name = "Rex", age = 3 });
    connection.Execute("insert into Dog values (@Name, @Age)", new[] { new Dog { Name = "Fido", Age = 7 }, new Dog { Name = "Pup" } });
    foreach (dynamic row in connection.Query("select Name, Age as Count from Dog order by Name"))
    {
        Print((string)row.Name, (long)row.Count);
    }

    foreach (Dog dog in connection.Query<Dog>("select * from Dog where Age >= @age", new { age = 3 }))
    {
        Print(dog.Name, dog.Age);
    }
}

static void UseFluentValidation()
{
    FluentValidation.Results.ValidationResult result = new CustomerValidator().Validate(new Customer { Age = 7 });
    Print(result.IsValid);
    result.Errors.ForEach(failure => Print(failure.PropertyName, failure.ErrorMessage));
}

static void UseBogus()
{
    Bogus.Faker<User> users = new Bogus.Faker<User>().UseSeed(7)
        .RuleFor(u => u.Name, f => f.Name.FirstName())
        .RuleFor(u => u.Email, (f, u) => f.Internet.Email(u.Name))
        .RuleFor(u => u.Age, f => f.Random.Number(18, 80));
    users.Generate(3).ForEach(user => Print(user.Name, user.Email, user.Age));
}

static void UseEntityFramework()
{
    using (var first = new Blogging())
    {
        first.Database.EnsureCreated();
        Print(first.Database.GenerateCreateScript());
        first.Add(new Blog { Url = "tea.example", Rating = 5, Posts = [new Post { Title = "Green" }] });
        first.Add(new Blog { Url = "milk.example", Rating = 2 });
        first.SaveChanges();
    }

    using var db = new Blogging();
    int least = 3;
    IQueryable<Blog> query = db.Blogs.Where(b => b.Rating > least && b.Url.Contains("tea") && b.Posts.Any(p => p.Title != null))
        .Include(b => b.Posts).OrderBy(b => b.Url);
    Print(query.ToQueryString());
    query.ToList().ForEach(blog => Print(blog.Url, blog.Posts[0].Title));
}

static void UseDependencyInjection()
{
    using ServiceProvider provider = new ServiceCollection().AddSingleton<IFormattable, Greeter>().AddTransient<Desk>().BuildServiceProvider();
    Desk desk = provider.GetRequiredService<Desk>();
    Print(desk.Greeter.ToString("Zoë", null));
    Print(desk.Greeter == provider.GetRequiredService<IFormattable>());
}

static void UseSerializers()
{
    var cart = new Cart { Buyer = "Ada", Total = 4.50m, Counts = { ["tea"] = 2 } };
    string first = System.Text.Json.JsonSerializer.Serialize(cart);
    string second = JsonConvert.SerializeObject(System.Text.Json.JsonSerializer.Deserialize<Cart>(first));
    Cart again = JsonConvert.DeserializeObject<Cart>(second)!;
    Print(first, second, again.Total, again.Counts["tea"]);
}
