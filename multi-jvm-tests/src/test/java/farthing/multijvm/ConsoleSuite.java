package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Testbed;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** The console in Chromium, by keyboard alone, on the demo with credentials. It leaves a picture of each page. */
class ConsoleSuite {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    @RegisterExtension
    final Testbed testbed = new Testbed();

    private ChromeDriver browser;

    @Test
    void anOperatorSignsInPlansAppliesAndCutsOffASite() throws IOException {
        Client root = testbed.dev(Jar.light(), 9, "--demo")
                .withRoot(AccessKey.ROOT)
                .start()
                .client(0);
        root.putBucket(
                "marked",
                Documents.with(
                        Documents.abd("tokyo seoul oregon"),
                        "\"overrides\": {\"" + MARKUP + "\": {\"read\": 2, \"write\": 2}}"));
        openBrowser();
        browser.get(root + "/_/console");
        awaitText("main", "Sign in");
        look("sign-in");
        type(AccessKey.ROOT.id(), Keys.TAB, AccessKey.ROOT.secret(), Keys.ENTER);
        awaitText("#site-mumbai", "healthy");

        awaitText("#buckets", "marked");
        press("#bucket-marked");
        awaitText("#overrides", MARKUP);

        press("nav a[href='#/planner']");
        awaitText("main", "Workload");
        tabTo("[name=bucket]");
        type("planned", Keys.ENTER);
        awaitText("#frontier-get", "Apply");
        look("planner");
        String chosen = text("#frontier-get tbody .faint");
        press("#apply-get-0");
        awaitText("#placement", "tokyo");
        assertThat(root.awaitSettled("planned")
                        .at("/layout/sites")
                        .valueStream()
                        .map(JsonNode::asText))
                .containsExactly(chosen.split(", ", -1));

        press("nav a[href='#/']");
        awaitText("#buckets", "planned");
        press("#bucket-demo-photos");
        awaitText("#Autopilot", "moved");
        awaitText("main", "textbook ABD");
        look("bucket");
        press("nav a[href='#/storage']");
        awaitText("main", "Cache at frankfurt");
        look("storage");

        press("nav a[href='#/']");
        awaitText("#site-mumbai", "Cut off");
        press("#cut-mumbai");
        awaitText("#site-mumbai", "down");
        look("cluster");
        press("#cut-mumbai");
        awaitText("#site-mumbai", "healthy");

        assertThat(text("#problem")).isEmpty();
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }

    private void openBrowser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(System.getProperty("tool.chromium", "/usr/bin/chromium"))
                .addArguments(
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--no-proxy-server",
                        "--disable-quic",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(
                                new File(System.getProperty("tool.chromedriver", "/usr/bin/chromedriver")))
                        .build(),
                options);
        testbed.own(browser::quit);
    }

    /** On a phone's screen, which the page must fit, and then on a desk's. */
    private void look(String page) throws IOException {
        for (int width : List.of(360, 1200)) {
            browser.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of(
                            "width",
                            width,
                            "height",
                            width == 360 ? 1400 : 820,
                            "deviceScaleFactor",
                            1,
                            "mobile",
                            false));
            assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                    .as("%s fits %d pixels", page, width)
                    .isEqualTo(true);
            Files.write(
                    testbed.folder().resolve(page + "-" + width + ".png"), browser.getScreenshotAs(OutputType.BYTES));
        }
    }

    private void press(String selector) {
        tabTo(selector);
        type(Keys.ENTER);
    }

    private void tabTo(String selector) {
        for (int tabs = 0;
                !Boolean.TRUE.equals(
                        browser.executeScript("return document.activeElement.matches(arguments[0])", selector));
                tabs++) {
            assertThat(tabs).as("presses of Tab to reach %s", selector).isLessThan(100);
            type(Keys.TAB);
        }
    }

    private void type(CharSequence... keys) {
        new Actions(browser).sendKeys(keys).perform();
    }

    private void awaitText(String selector, String wanted) {
        Await.untilAsserted(
                selector + " shows " + wanted,
                () -> assertThat(text(selector))
                        .as("beside the problem '%s'", text("#problem"))
                        .contains(wanted));
    }

    private String text(String selector) {
        return (String)
                browser.executeScript("return document.querySelector(arguments[0])?.textContent ?? ''", selector);
    }
}
