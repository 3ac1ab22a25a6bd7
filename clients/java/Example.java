import fatigue.v1.DesignCheck;
import fatigue.v1.LifeServiceGrpc;
import fatigue.v1.Load;
import fatigue.v1.PredictLifeRequest;
import fatigue.v1.Stage;
import fatigue.v1.StageList;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.MetadataUtils;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Checks a weld of detail category 71. Start `fatigue serve`, then: make run [ADDRESS=HOST:PORT] */
public final class Example {
  public static void main(String[] args) {
    Metadata headers = new Metadata();
    String key = System.getenv("FATIGUE_API_KEY");
    if (key != null) {
      headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + key);
    }
    ManagedChannel channel = ManagedChannelBuilder.forTarget(args.length > 0 ? args[0] : "localhost:50051")
                                 .usePlaintext()
                                 .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
                                 .build();

    Stage stage = Stage.newBuilder().setStressRangeMpa(100).setCycles(500_000).build();
    Load load = Load.newBuilder().setStages(StageList.newBuilder().addStages(stage)).build();
    var request = PredictLifeRequest.newBuilder().setMaterialName("en1993-2005:71").addLoads(load).build();

    try {
      var life = LifeServiceGrpc.newBlockingStub(channel).withDeadlineAfter(1, TimeUnit.MINUTES);
      DesignCheck check = life.predictLife(request).getStatus().getDesignCheck();
      System.out.printf(Locale.ROOT, "damage sum %.4f, passed: %b%n", check.getDamageSum(), check.getPassed());
    } catch (StatusRuntimeException error) {
      System.err.println(error.getMessage());
      System.exit(1);
    } finally {
      channel.shutdownNow();
    }
  }
}
