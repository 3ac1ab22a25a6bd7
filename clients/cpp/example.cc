// Predicts the life of Alclad 24S-T after one stage. Start `fatigue serve`, then: make && build/example [HOST:PORT]
#include <grpcpp/grpcpp.h>

#include <iostream>

#include "fatigue/v1/life_service.grpc.pb.h"

int main(int argc, char** argv) {
  namespace v1 = fatigue::v1;
  const auto channel = grpc::CreateChannel(argc > 1 ? argv[1] : "localhost:50051", grpc::InsecureChannelCredentials());

  // The curve is Kim's, J. Compos. Sci. 6 (2022) 170.
  v1::PredictLifeRequest request;
  request.mutable_material()->set_tensile_strength_mpa(475);
  v1::Curve* curve = request.mutable_material()->add_curves();
  curve->set_stress_ratio(-0.2);
  curve->set_damage_exponent(7.47);
  curve->mutable_kim_zhang()->set_log10_alpha(-15.782516);
  curve->mutable_kim_zhang()->set_beta(4.197);

  v1::Stage* stage = request.add_loads()->mutable_stages()->add_stages();
  stage->set_max_stress_mpa(241);
  stage->set_stress_ratio(-0.2);
  stage->set_cycles(40000);

  grpc::ClientContext context;
  v1::PredictLifeResponse response;
  const grpc::Status status = v1::LifeService::NewStub(channel)->PredictLife(&context, request, &response);
  if (!status.ok()) {
    std::cerr << status.error_message() << '\n';
    return 1;
  }

  const v1::Outcome& outcome = response.status().outcomes(0);
  std::cout << "damage " << outcome.damage() << ", " << outcome.remaining_cycles() << " cycles remain\n";
  return 0;
}
