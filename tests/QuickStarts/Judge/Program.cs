using System.Globalization;
using System.Text.Json;
using ClosedXML.Excel;
using CsvHelper;
using HtmlAgilityPack;
using Humanizer;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.Data.Sqlite;
using MimeKit;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using Serilog;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Dictionary<string, Action> quickStarts = new()
{
    ["newtonsoft"] = UseNewtonsoft,
    ["text_json"] = UseTextJson,
    ["closed_xml"] = UseClosedXml,
    ["csv_helper"] = UseCsvHelper,
    ["html_agility_pack"] = UseHtmlAgilityPack,
    ["humanizer"] = UseHumanizer,
    ["image_sharp"] = UseImageSharp,
    ["sqlite"] = UseSqlite,
    ["mime_kit"] = UseMimeKit,
    ["serilog"] = UseSerilog,
    ["http_client"] = () => UseHttpClient(args[1]).Wait(),
    ["roslyn"] = UseRoslyn,
};
quickStarts[args[0]]();

static void Print(params object?[] values) => Console.WriteLine(string.Join(' ', values));

static void UseNewtonsoft()
{
    var order = JObject.Parse("""{"id": 7, "buyer": "Zoë 😀", "items": ["tea", "milk"]}""");
    Print((int)order["id"]!);
    Print(order.Value<string>("buyer"));
    order["items"]!.ToList().ForEach(item => Print(item.ToString()));
    order["id"] = 8;
    Print(JsonConvert.SerializeObject(order));
    Print(JsonConvert.SerializeObject(new Dictionary<string, double> { { "tea", 2.5 }, { "milk", 1 } }, Formatting.Indented));
}

static void UseTextJson()
{
    var document = JsonDocument.Parse("""{"sizes": [3, 5, 8]}""");
    JsonElement sizes = document.RootElement.GetProperty("sizes");
    foreach (JsonElement size in sizes.EnumerateArray())
    {
        Print(size.GetInt32());
    }

    document.Dispose();
    try
    {
        sizes.GetArrayLength();
    }
    catch (Exception error)
    {
        Print(error.GetType());
    }
}

static void UseClosedXml()
{
    using (var book = new XLWorkbook())
    {
        IXLWorksheet sales = book.Worksheets.Add("Sales");
        sales.Cell("A1").Value = "Tea";
        sales.Cell("B1").Value = 3;
        sales.Cell("B2").Value = 4.5;
        sales.Cell("B3").FormulaA1 = "SUM(B1:B2)";
        book.SaveAs("sales.xlsx");
    }

    IXLWorksheet sheet = new XLWorkbook("sales.xlsx").Worksheet("Sales");
    Print(sheet.Cell("A1").GetString());
    Print(sheet.Cell(3, 2).GetValue<double>());
}

static void UseCsvHelper()
{
    using var reader = CsvReader.Create(new StringReader("name,count\n\"Tea, green\",3\nMilk,12\n"));
    reader.ReadHeader();
    while (reader.Read())
    {
        Print(reader.GetString("name"), reader.Parse<int>("count") + 1);
    }
}

static void UseHtmlAgilityPack()
{
    var page = new HtmlDocument();
    page.LoadHtml("""<ul><li><a href="/tea">Tea</a></li><li><a>Milk</a></li></ul>""");
    foreach (HtmlNode link in page.DocumentNode.SelectNodes("//a")!)
    {
        Print(link.InnerText, link.GetAttributeValue("href", "none"));
    }

    Print(page.DocumentNode.SelectSingleNode("//table") is null);
}

static void UseHumanizer()
{
    Print(TimeSpan.FromDays(16).Humanize(2, new CultureInfo("en")));
    Print(TimeSpan.FromDays(16).Humanize(2, new CultureInfo("fr")));
    Print("PascalCaseText".Humanize());
    Print("person".Pluralize());
}

static void UseImageSharp()
{
    using var image = new Image<Rgba32>(64, 32, new Rgba32(200, 10, 10));
    image.Mutate(steps => steps.Resize(16, 8));
    image.SaveAsPng("small.png");
    Print(image.Width, image.Height);
    Print(image[3, 3].R);
    Print(Image.Load(File.ReadAllBytes("small.png")).Width);
}

static void UseSqlite()
{
    using var connection = new SqliteConnection("Data Source=:memory:");
    connection.Open();
    new SqliteCommand("create table item (name text, price real, tag blob)", connection).ExecuteNonQuery();
    foreach ((string name, double price) in new[] { ("tea", 2.5), ("milk", 1.25) })
    {
        var insert = new SqliteCommand("insert into item values ($name, $price, $tag)", connection);
        insert.Parameters.AddWithValue("$name", name);
        insert.Parameters.AddWithValue("$price", price);
        insert.Parameters.AddWithValue("$tag", new byte[] { 0, 0xFF });
        insert.ExecuteNonQuery();
    }

    SqliteDataReader rows = new SqliteCommand("select * from item order by price", connection).ExecuteReader();
    while (rows.Read())
    {
        Print(rows.GetString(0), rows.GetDouble(1), Convert.ToHexStringLower((byte[])rows.GetValue(2)));
    }
}

static void UseMimeKit()
{
    var body = new BodyBuilder { TextBody = "See the file." };
    body.Attachments.Add("data.bin", [.. Enumerable.Range(0, 256).Select(value => (byte)value)]);
    var message = new MimeMessage { Subject = "Café 😀", Body = body.ToMessageBody() };
    message.From.Add(new MailboxAddress("Zoë", "zoe@example.org"));
    var written = new MemoryStream();
    message.WriteTo(written);
    written.Position = 0;
    var parsed = MimeMessage.Load(written);
    Print(parsed.Subject, parsed.From);
    foreach (MimePart attachment in parsed.Attachments.Cast<MimePart>())
    {
        var content = new MemoryStream();
        attachment.Content!.DecodeTo(content);
        Print(attachment.FileName, content.ToArray().Sum(value => value));
    }
}

static void UseSerilog()
{
    Log.Logger = new LoggerConfiguration().MinimumLevel.Debug()
        .WriteTo.File("shop.log", outputTemplate: "{Level:u3} {Message}{NewLine}", formatProvider: null).CreateLogger();
    Log.Debug("Opened");
    Log.Information("Sold {Count} of {Item} at {Price}", 3, "tea", 2.5);
    Log.CloseAndFlush();
    Console.Write(File.ReadAllText("shop.log"));
}

static async Task UseHttpClient(string address)
{
    using var client = new HttpClient();
    Print(await client.GetStringAsync(address + "hello"));
    HttpResponseMessage response = await client.PostAsync(address + "echo", new StringContent("ping"));
    Print((int)response.StatusCode);
    Print(await response.Content.ReadAsStringAsync());
    try
    {
        await client.GetAsync(address + "hello", new CancellationToken(canceled: true));
    }
    catch (Exception error)
    {
        Print(error is OperationCanceledException);
    }
}

static void UseRoslyn()
{
    Microsoft.CodeAnalysis.SyntaxTree tree = CSharpSyntaxTree.ParseText("class C { void A() {} int B() => 1 }");
    Print([.. tree.GetRoot().DescendantNodes().OfType<MethodDeclarationSyntax>().Select(method => method.Identifier.Text)]);
    foreach (Microsoft.CodeAnalysis.Diagnostic diagnostic in CSharpCompilation.Create("Sample", [tree]).GetParseDiagnostics())
    {
        Print(diagnostic.Id, diagnostic.GetMessage(null));
    }
}
